import { z } from "zod";
import { amount, series, share } from "../../processes/setting-types.js";
import {
  budgetSettings,
  householdsSettings,
  marriageMarketSettings,
  migrationSettings,
  networkSettings,
  retirementSettings,
} from "../../processes/settings.js";
import { ageChangeSettings, birthRuleSettings } from "../../processes/state-settings.js";
import { alignmentSettings } from "../../processes/steering/settings.js";
import { adjustmentSettings, moment } from "../../rates/read-adjustments.js";
import { sourceOrSchedule } from "../../rates/schedules/settings.js";
import { listedOrNamed } from "../../tables/entries.js";
import { isMap, type KeyPath, scalar, tableSource } from "../../tables/source-schema.js";

/** People are numbered with 32-bit integers. */
export const headcountSetting = z.int().min(1).max(2_000_000_000);
export const cohortSettings = z.strictObject({ size: headcountSetting, female: share.default(0.5) });
export const stateList = z.array(scalar).min(1);

// The limit catches a ratio per 100 girls.
export const boysPerGirl = z.number().min(0).max(10, "give boys per girl, such as 1.05");
export const sexRatioSeries = series(boysPerGirl).default(1.05);
export const isSexRatioFile = (given: unknown): boolean => isMap(given) && "file" in given;

export const POPULATION_FORMS = ["cohort", "table", "people"];

/** The blocks that each switch a process on. */
export const blocks = {
  marriageMarket: marriageMarketSettings.optional(),
  households: householdsSettings.optional(),
  network: networkSettings.optional(),
  retirement: retirementSettings.optional(),
  budget: budgetSettings.optional(),
  migration: migrationSettings.optional(),
};

/** This model's keys. The scenario layer adds those that every model has. */
export const lifecourseKeys = {
  start: moment,
  end: moment,
  maxAge: z.number().positive().optional(),
  adultAge: amount.default(18),
  maxPeople: headcountSetting.default(20_000_000),
  sexRatio: z
    .unknown()
    .superRefine((given, context) => {
      const { error } = (isSexRatioFile(given) ? tableSource : sexRatioSeries).safeParse(given);
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue } as z.core.$ZodRawIssue);
    })
    .default(sexRatioSeries.parse(undefined)),
  states: z.record(z.string(), stateList).default({}),
  atBirth: z.record(z.string(), birthRuleSettings).optional(),
  atAge: listedOrNamed(ageChangeSettings).optional(),
  population: z.strictObject({
    cohort: cohortSettings.optional(),
    table: sourceOrSchedule.optional(),
    people: sourceOrSchedule.optional(),
    size: headcountSetting.optional(),
  }),
  rates: z.record(z.string(), sourceOrSchedule).default({}),
  graduateMortality: z.boolean().optional(),
  immigration: sourceOrSchedule.optional(),
  netMigration: sourceOrSchedule.optional(),
  adjust: listedOrNamed(adjustmentSettings).default([]),
  align: listedOrNamed(alignmentSettings).optional(),
  ...blocks,
};

/** Whether the key at `path` takes a table source. */
export function isSource(path: KeyPath): boolean {
  if (path.length === 1) return path[0] === "immigration" || path[0] === "netMigration";
  if (path[0] === "align") return path.length === 3 && path[2] === "totals";
  if (path.length !== 2) return false;
  // A series by year merges with the one below it, so `sexRatio` as a whole is no source.
  if (path[0] === "sexRatio") return path[1] === "file";
  return path[0] === "rates" || (path[0] === "population" && (path[1] === "table" || path[1] === "people"));
}

/** The keys beside `path` that naming it takes out of the layers below, given the keys that are there. */
export function displaces(path: KeyPath, present: readonly string[]): string[] {
  const isYear = (key: unknown): boolean => /^-?\d+$/.test(String(key));
  if (path.length === 2 && path[0] === "sexRatio") return present.filter((key) => isYear(key) !== isYear(path[1]));
  if (path.length !== 2 || path[0] !== "population" || !POPULATION_FORMS.includes(String(path[1]))) return [];
  const others = POPULATION_FORMS.filter((form) => form !== path[1] && present.includes(form));
  return others.length > 0 ? [...others, "size"] : [];
}

/** The key that `--size` sets. */
export function sizeKey({ population }: Readonly<Record<string, unknown>>): KeyPath {
  return isMap(population) && "cohort" in population ? ["population", "cohort", "size"] : ["population", "size"];
}

export function keepsNamed(path: KeyPath): boolean {
  return path.length === 1 && path[0] === "adjust";
}
