import type { Section } from "../../../charts/section.js";
import { densityMap } from "./density.js";
import { amountCharts } from "./distributions.js";
import { familySizeCharts } from "./family-sizes.js";
import { grossAndNet } from "./flows.js";
import { stocks, summary, ternary } from "./regions.js";

export const SECTIONS: readonly Section[] = [
  { title: "The three regions", blocks: (run) => [...summary(run), ...stocks(run), ...ternary(run)] },
  { title: "Migration and clustering", blocks: (run) => [...grossAndNet(run), ...densityMap(run)] },
  { title: "Wealth and remittances", blocks: amountCharts },
  { title: "Family size", blocks: familySizeCharts },
];
