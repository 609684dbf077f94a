import { z } from "zod";
import { alignmentSettings } from "../../../processes/alignment/settings.js";
import { attributeSettings } from "../../../processes/attributes/settings.js";
import { SHIPPED } from "../../../processes/index.js";
import { amount, series, share } from "../../../processes/setting-types.js";
import { ageChangeSettings, birthRuleSettings } from "../../../processes/state-rules/settings.js";
import { adjustmentSettings, moment } from "../../../rates/read-adjustments.js";
import { sourceOrSchedule } from "../../../rates/schedules/settings.js";
import { listedOrNamed } from "../../../tables/entries.js";
import { SHAPES } from "../../../tables/shapes.js";
import { isMap, type KeyPath, scalar, tableSource } from "../../../tables/source-schema.js";
import { MAX_COMMUNITIES, MAX_NUMBERED } from "../limits.js";
import { isParameterTable, parameterSettings } from "./parameters/settings.js";
import { WARNING_NAMES } from "./plausibility/doubt.js";
import { tablesSettings } from "./tables/settings.js";

export const headcountSetting = z.int().min(1).max(MAX_NUMBERED);
export const cohortSettings = z.strictObject({ size: headcountSetting, female: share.default(0.5) });
export const stateList = z.array(scalar).min(1);

// The limit catches a ratio per 100 girls.
export const boysPerGirl = z.number().min(0).max(10, "give boys per girl, such as 1.05");
export const sexRatioSeries = series(boysPerGirl).default(1.05);
export const isSexRatioFile = (given: unknown): boolean => isMap(given) && "file" in given;

export const agesSetting = z.enum(["completed", "exact"]);

export const POPULATION_FORMS = ["cohort", "table", "people"];

/** The blocks that each switch a process on. */
export const blocks: Readonly<Record<string, z.ZodType>> = Object.fromEntries(
  SHIPPED.flatMap(({ name, schema, summary = "" }) => (schema ? [[name, schema.optional().describe(summary)]] : [])),
);

/** This model's keys. The scenario layer adds those that every model has. */
export const lifecourseKeys = {
  start: moment.describe("A decimal year or an ISO date. 2000 is 1 January 2000."),
  end: moment.describe("A decimal year or an ISO date."),
  maxAge: z.number().positive().optional().describe("Observation ends at this age, without a death."),
  adultAge: amount.default(18).describe("The age at which a child becomes an adult."),
  maxPeople: headcountSetting.optional().describe("The run stops with advice before it holds more people than this."),
  communities: z
    .int()
    .min(1)
    .max(MAX_COMMUNITIES)
    .optional()
    .describe("Linked lives run as this many separate samples of the whole population. By default, 1."),
  maxRate: z
    .number()
    .min(1)
    .max(1e6)
    .optional()
    .describe("The fastest that births or a cycle of states may be, in events a person-year."),
  sexRatio: z
    .unknown()
    .superRefine((given, context) => {
      const { error } = (isSexRatioFile(given) ? tableSource : sexRatioSeries).safeParse(given);
      for (const issue of error?.issues ?? []) context.addIssue({ ...issue } as z.core.$ZodRawIssue);
    })
    .register(SHAPES, { shape: () => z.union([series(boysPerGirl), tableSource]) })
    .default(sexRatioSeries.parse(undefined))
    .describe("Boys per girl at birth: a number, numbers by year, or { file }."),
  states: z
    .record(z.string(), stateList)
    .default({})
    .describe("Each dimension's states. The first is the one at birth."),
  parameters: z
    .record(z.string(), parameterSettings)
    .optional()
    .describe("Values that any formula can name: a number, a formula, a series by year, or a table."),
  attributes: z.record(z.string(), attributeSettings).optional().describe("Numbers that each person carries."),
  atBirth: z
    .record(z.string(), birthRuleSettings)
    .optional()
    .describe("How a dimension's state is drawn or inherited at birth."),
  atAge: listedOrNamed(ageChangeSettings).optional().describe("Changes of state at exact ages."),
  population: z.strictObject({
    cohort: cohortSettings.optional().describe("People all born at `start`."),
    table: sourceOrSchedule.optional().describe("Counts by sex, age and any dimension."),
    people: sourceOrSchedule.optional().describe("A row a person."),
    ages: agesSetting
      .optional()
      .describe("Whether whole ages in lists of people are completed years. By default, exact."),
    size: headcountSetting.optional().describe("How many simulated people stand for `table` or `people`."),
  }),
  rates: z
    .record(z.string(), sourceOrSchedule)
    .default({})
    .describe(
      "A table or model schedule for each of death, birth, emigration, return, the dimensions, and any rates of your own processes.",
    ),
  graduateMortality: z.boolean().optional().describe("Spreads death rates for age groups over single years."),
  immigration: sourceOrSchedule.optional().describe("People a year, by sex, age and year."),
  netMigration: sourceOrSchedule.optional().describe("Arrivals less departures, in people a year."),
  adjust: listedOrNamed(adjustmentSettings).default([]).describe("Multipliers on rates, listed or named."),
  align: listedOrNamed(alignmentSettings).optional().describe("Yearly totals that a rate is held to."),
  tables: tablesSettings.optional().describe("Tables of your own, by name. They are tallied during the run."),
  allow: z.array(z.enum(WARNING_NAMES)).optional().describe("The names of warnings to silence. It changes no result."),
  ...blocks,
};

/** Whether the key at `path` takes a table source. */
export function isSource(path: KeyPath, given: () => unknown): boolean {
  if (path.length === 1) return path[0] === "immigration" || path[0] === "netMigration";
  if (path[0] === "align") return path.length === 3 && path[2] === "totals";
  if (path.length !== 2) return false;
  if (path[0] === "parameters") return isParameterTable(given());
  // A series by year merges with the one below it, so `sexRatio` as a whole is no source.
  if (path[0] === "sexRatio") return path[1] === "file";
  return path[0] === "rates" || (path[0] === "population" && (path[1] === "table" || path[1] === "people"));
}

/** The keys beside `path` that naming it takes out of the layers below, given the keys that are there. */
export function displaces(path: KeyPath, present: readonly string[]): string[] {
  const isYear = (key: unknown): boolean => /^-?\d+$/.test(String(key));
  const isInSeries = path[0] === "sexRatio" ? path.length === 2 : path[0] === "parameters" && path.length === 3;
  if (isInSeries) return present.filter((key) => isYear(key) !== isYear(path.at(-1)));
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
