import type { IndicatorMeaning } from "../../engine/indicators.js";
import { GENERAL_INDICATORS } from "../../processes/general-indicators.js";
import { SHIPPED } from "../../processes/index.js";

/** A test holds these to the manual's. */
export const INDICATORS: Readonly<Record<string, IndicatorMeaning>> = Object.assign(
  { ...GENERAL_INDICATORS },
  ...SHIPPED.map(({ indicators }) => indicators),
);
