import { z } from "zod";
import { suggest } from "../../tables/nearest.js";
import { series } from "../../tables/series-schema.js";
import { SHAPES } from "../../tables/shapes.js";
import {
  findSchedules,
  isMap,
  isTableOfTotals,
  oneTableShape,
  scalar,
  scalars,
  sourceShape,
  tableSource,
} from "../../tables/source-schema.js";

const path = series();
const bothSexes = z.strictObject({ female: path, male: path });
const isBySex = (value: unknown): boolean => isMap(value) && ("female" in value || "male" in value);

/** A number, a series by year, or one of those for each sex. Its shape says which was meant. */
const parameter = z
  .unknown()
  .superRefine((value, context) => {
    for (const issue of (isBySex(value) ? bothSexes : path).safeParse(value).error?.issues ?? []) {
      context.addIssue({ ...issue } as z.core.$ZodRawIssue);
    }
  })
  .register(SHAPES, { name: "parameter", shape: () => z.union([path, bothSexes]) });
/** A parameter, or a table of people a year. */
const total = z
  .unknown()
  .superRefine((value, context) => {
    for (const issue of (isTableOfTotals(value) ? tableSource : parameter).safeParse(value).error?.issues ?? []) {
      context.addIssue({ ...issue } as z.core.$ZodRawIssue);
    }
  })
  .register(SHAPES, { shape: () => z.union([parameter, oneTableShape()]) });
const sex = z.enum(["female", "male"]).optional();
const where = z.record(z.string(), scalars).optional();
const move = { from: scalar.optional(), to: scalar.optional() };

/** The schedules check their own ranges, since what is in reach can depend on several parameters. */
export const SCHEDULES = {
  mortality: z.strictObject({
    lifeExpectancy: parameter,
    pattern: z.enum(["general", "sahel"]).optional(),
    sex,
    cause: scalar.optional(),
    where,
  }),
  fertility: z.strictObject({ tfr: path, meanAge: path, spread: path.optional(), where }),
  "first-marriage": z.strictObject({
    meanAge: parameter,
    spread: parameter.optional(),
    everMarrying: parameter.optional(),
    sex,
    where,
    ...move,
  }),
  migration: z.strictObject({
    gmr: parameter.optional(),
    total: total.optional(),
    peakAge: parameter.optional(),
    sex,
    where,
    ...move,
  }),
};

export type ScheduleName = keyof typeof SCHEDULES;

/** What is wrong with the form of one `{ schedule: NAME, … }`. */
export function scheduleIssues({ schedule, ...parameters }: Record<string, unknown>): z.core.$ZodRawIssue[] {
  const names = Object.keys(SCHEDULES);
  if (typeof schedule !== "string" || !names.includes(schedule)) {
    const hint = suggest(String(schedule), names);
    const message = `${hint.endsWith("?") ? `${hint} ` : ""}The schedules are ${names.join(", ")}`;
    return [{ code: "custom", path: ["schedule"], message, input: schedule }];
  }
  const schema = SCHEDULES[schedule as ScheduleName];
  return (schema.safeParse(parameters).error?.issues ?? []).map((issue) => ({ ...issue }) as z.core.$ZodRawIssue);
}

const scheduleShapes = (): z.ZodType[] =>
  Object.entries(SCHEDULES).map(([name, { shape }]) => z.strictObject({ schedule: z.literal(name), ...shape }));

/** A table source, any part of which may be a model schedule. */
export const sourceOrSchedule = tableSource
  .superRefine((source, context) => {
    const schedules = findSchedules(source);
    for (const [index, item] of Array.isArray(source) && schedules.length > 0 ? source.entries() : []) {
      if (!isMap(item) || ["schedule", "file", "rows"].some((key) => key in item)) continue;
      const message = "beside a schedule, put the rows in one item, as in `- rows: [{ from: M, to: D, rate: 0.01 }]`";
      context.addIssue({ code: "custom", path: [index], message });
    }
    for (const { path, value } of schedules) {
      for (const issue of scheduleIssues(value)) context.addIssue({ ...issue, path: [...path, ...(issue.path ?? [])] });
    }
  })
  .register(SHAPES, { name: "tableOrSchedule", shape: () => sourceShape(...scheduleShapes()) });
