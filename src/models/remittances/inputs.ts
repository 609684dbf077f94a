import type { MemorySetting } from "../memory.js";
import type { Settings } from "./schema.js";

export const RURAL = 0;
export const URBAN = 1;
export const NEW_YORK = 2;
export const REGIONS = ["rural", "urban", "newYork"] as const;

export interface Inputs extends Settings, MemorySetting {
  readonly start: 0;
  readonly end: number;
  readonly clock: "step";
}

export function inputsOf(settings: Settings): Inputs {
  return { ...settings, start: 0, end: settings.steps, clock: "step" };
}

/** Mean income by region: as it is paid each step, and as people compare it when they choose. */
export function meanIncomes({ income, readings }: Settings): Record<"paid" | "compared", number[]> {
  const over = (months: number): number[] => [income.rural, income.urban, months * income.newYork];
  return {
    paid: over(readings.newYorkPay === "monthly" ? 1 : 12),
    compared: over(readings.newYorkPay === "yearly" ? 12 : 1),
  };
}
