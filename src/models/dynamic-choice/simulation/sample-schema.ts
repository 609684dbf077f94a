import { z } from "zod";
import { amount, share } from "../../../processes/setting-types.js";
import { suggest } from "../../../tables/nearest.js";
import { readOwnTable } from "../../../tables/own-table.js";
import type { InputReader } from "../../../tables/read-source.js";
import { isMap, tableSource } from "../../../tables/source-schema.js";
import { column, placeOfRow, placeOfTable } from "../../../tables/table.js";
import type { Given } from "../../model.js";
import type { Corridor } from "../inputs.js";
import { type Sample, type SampleGroup, yearWeights } from "./sample.js";

const MAX_PEOPLE = 10_000_000;
const MAX_YEARS = 500;
export const HOMES_KEY = ["sample", "homes"];
export const SIZE_KEY = ["sample", "size"];

const year = z.int().min(1).max(3000);
const group = z
  .strictObject({
    male: share.default(0.5).describe("The share who are men."),
    meanAge: amount.optional().describe("The mean age when last seen. By default all windows are equally likely."),
    education: z.array(amount).optional().describe("A weight for each level of education. By default they are equal."),
  })
  .prefault({});

export const sampleKeys = {
  start: year.default(1980).describe("The first year in which anyone is of the first age."),
  end: year.default(2005).describe("The run stops on 1 January of this year."),
  sample: z
    .strictObject({
      size: z.int().min(1).max(MAX_PEOPLE).default(10_000).describe("How many people there are, besides spouses."),
      fullShare: share.default(1).describe("The share with a full history, who can marry."),
      full: group.describe("Those with a full history."),
      partial: group.describe("Those with a partial history, who are single for life."),
      familyAbroad: share.default(0).describe("The share with family abroad."),
      homes: tableSource.optional().describe("A table of `place,weight`. By default all places are equally likely."),
    })
    .prefault({})
    .describe("The people who are simulated."),
};

const schema = z.object(sampleKeys);
type Settings = z.output<typeof schema>;
type Labels = Pick<Corridor, "places" | "origins" | "education" | "firstAge" | "lastAge">;
type Refuse = (key: string, cause: string, fix: string) => void;

async function readHomes(source: unknown, { places, origins }: Labels, reader: InputReader): Promise<number[]> {
  const names = places.slice(0, origins).map(({ name }) => name);
  const table = await readOwnTable(source, HOMES_KEY, { columns: ["place", "weight"], numeric: ["weight"] }, reader);
  if (!table) return names.map(() => 1);
  const { errors } = reader.findings;
  const [place, weight] = [column(table, "place"), column(table, "weight")];
  const weights = new Map<string, number>();
  for (const row of table.rows) {
    const [name, value] = [place(row), Number(weight(row))];
    const refuse = (cause: string, fix: string): void => void errors.push({ ...placeOfRow(table, row), cause, fix });
    if (!names.includes(name)) refuse(`"${name}" is not a place in the country of origin`, suggest(name, names));
    else if (weights.has(name)) refuse(`"${name}" has a weight already`, "Give each place one row.");
    else if (value < 0) refuse(`the weight is ${value}`, "Give 0 or more.");
    weights.set(name, value);
  }
  if (![...weights.values()].some((value) => value > 0)) {
    errors.push({ ...placeOfTable(table), cause: "no home has a weight above 0", fix: "Give one a weight above 0." });
  }
  return names.map((name) => weights.get(name) ?? 0);
}

function groupOf(settings: Settings, name: "full" | "partial", labels: Labels, refuse: Refuse): SampleGroup {
  const { firstAge, lastAge } = labels;
  const { male, meanAge, education = labels.education.map(() => 1) } = settings.sample[name];
  if (education.length !== labels.education.length || !education.some((weight) => weight > 0)) {
    const cause = `\`sample.${name}.education\` needs ${labels.education.length} weights, not all 0`;
    refuse(`sample.${name}.education`, cause, `Give one for each of: ${labels.education.join(", ")}.`);
  }
  const span = settings.end - settings.start - 1;
  const most = Math.min(span, lastAge - firstAge);
  if (meanAge !== undefined && (meanAge < firstAge || meanAge > firstAge + most)) {
    const cause = `the mean age is ${meanAge}, but from ${settings.start} until ${settings.end} people are aged ${firstAge} to ${firstAge + most}`;
    refuse(`sample.${name}.meanAge`, cause, `Put \`sample.${name}.meanAge\` in that range, or set it to null.`);
  }
  return { male, education, years: yearWeights(span, most, meanAge === undefined ? undefined : meanAge - firstAge) };
}

/** Undefined once the schema or this has reported why there is none. */
export async function readSample(given: Given, labels: Labels, reader: InputReader): Promise<Sample | undefined> {
  const { errors } = reader.findings;
  const before = errors.length;
  const homes = await readHomes(isMap(given.sample) ? given.sample.homes : undefined, labels, reader);
  const settings = schema.safeParse(given).data;
  if (!settings) return undefined;
  const refuse: Refuse = (key, cause, fix) => void errors.push({ ...reader.place(key.split(".")), cause, fix });
  const { start, end } = settings;
  if (end - start < 2 || end - start > MAX_YEARS) {
    refuse("end", `the run would go from ${start} to ${end}`, `Put \`end\` 2 to ${MAX_YEARS} years after \`start\`.`);
    return undefined;
  }
  const { size, fullShare, familyAbroad } = settings.sample;
  const [full, partial] = (["full", "partial"] as const).map((name) => groupOf(settings, name, labels, refuse));
  return errors.length > before ? undefined : { size, start, end, fullShare, full, partial, familyAbroad, homes };
}
