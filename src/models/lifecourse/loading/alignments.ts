import type { z } from "zod";
import { SEX } from "../../../engine/dimensions.js";
import { alignmentSettings, isByYear, totalsByYear } from "../../../processes/alignment/settings.js";
import { findCause } from "../../../rates/deaths/causes.js";
import type { Delay } from "../../../rates/delays.js";
import type { Alignment, RateTable } from "../../../rates/rate-table.js";
import { adjustmentSettings } from "../../../rates/read-adjustments.js";
import { levelIn } from "../../../rates/table-parts.js";
import { parseBound, resolveBounds } from "../../../tables/bounds.js";
import { parseNumber } from "../../../tables/cells.js";
import { entriesOf } from "../../../tables/entries.js";
import { suggest } from "../../../tables/nearest.js";
import type { Place, Problem } from "../../../tables/problems.js";
import { readSource } from "../../../tables/read-source.js";
import { isMap, type KeyPath } from "../../../tables/source-schema.js";
import { checkColumns, column, mention, placeOfRow } from "../../../tables/table.js";
import { VITAL_RATES } from "../inputs.js";
import { type Group, groupsMeet, readGroup, wordsOfGroup } from "./aligned-groups.js";
import type { LoadContext } from "./population.js";

type Given = Readonly<Record<string, unknown>>;
type Entry = z.infer<typeof alignmentSettings>;
type Event = Pick<Alignment, "rate" | "name" | "from" | "to"> & Group;

/** One year's total. `sex` is empty for both together. */
interface Total {
  readonly year: number;
  readonly sex: string;
  readonly count: number;
  readonly place: Place;
}

/** Why a rate's events cannot be given to another person than the one whose clock drew them, if they cannot. */
export function sharingProblem(
  key: "keepAverage" | "align",
  rate: string,
  given: Given,
  dimensions: LoadContext["dimensions"],
): Problem | undefined {
  const refusal = (cause: string): Problem => ({
    cause: `\`${key}\` cannot hold for ${cause}`,
    fix: "Use an ordinary `adjust` entry, and `lifecourse calibrate` to find its `multiply`.",
  });
  if (rate === "marital" && "marriageMarket" in given) {
    return refusal("marital rates under `marriageMarket`, where each event takes two");
  }
  const isKnown = VITAL_RATES.includes(rate) || dimensions.some(({ name }) => name === rate);
  if (!isKnown && isMap(given.rates) && Object.hasOwn(given.rates, rate))
    return refusal("the rates of a process of your own");
  if (rate === "return") return refusal("return rates, since families move together");
  if (key === "align" && rate === "emigration" && "netMigration" in given) {
    return refusal("emigration beside `netMigration`, whose departures would come on top of the totals");
  }
  return undefined;
}

/** Text as part of an indicator's name. */
const word = (text: string): string => text.replace(/[^\p{L}\p{N}]+/gu, "_");

function eventOf(
  entry: Entry,
  table: RateTable,
  delays: readonly Delay[],
  { dimensions }: LoadContext,
): Event | Problem {
  const { rate } = entry;
  const named = entry.cause === undefined ? undefined : String(entry.cause).trim();
  const cause = named === undefined ? undefined : findCause(named, rate, table);
  if (typeof cause === "object") return cause;
  const values = dimensions.find(({ name }) => name === rate)?.values;
  const ends = [entry.from, entry.to].flatMap((state) => (state === undefined ? [] : String(state).trim()));
  if (values === undefined) {
    if (ends.length > 0) return { cause: `${rate} rates have no \`from\` or \`to\``, fix: "Remove them." };
    if (named !== undefined) return { rate, name: `${rate}_${word(named)}`, from: 0, to: cause };
    return { rate, name: rate, from: 0, ...(!table.causes && { to: 0 }) };
  }
  if (ends.length < 2) return { cause: `totals of ${rate} need \`from\` and \`to\``, fix: "Name one state in each." };
  const unknown = ends.find((state) => !values.includes(state));
  if (unknown !== undefined) return { cause: `${rate} has no state "${unknown}"`, fix: suggest(unknown, values) };
  const [from, to] = ends.map((state) => values.indexOf(state));
  if (delays.some((one) => one.dimension === rate && one.from === from && one.to === to)) {
    const cause = `the move from ${ends[0]} to ${ends[1]} has \`after\`, whose events would come on top of the totals`;
    return { cause, fix: "Give that move only rates, by `duration` if need be." };
  }
  if (!table.cases.some((one) => one.to === to && levelIn(table, one, rate) === from)) {
    return { cause: `the ${rate} rates have no move from ${ends[0]} to ${ends[1]}`, fix: "Add a rate for it." };
  }
  return { rate, name: [rate, ...ends].join("_"), from, to };
}

async function readTotals(source: unknown, path: KeyPath, { run, reader }: LoadContext): Promise<Total[]> {
  if (isByYear(source)) {
    return Object.entries(totalsByYear.parse(source)).map(([year, count]) => {
      return { year: Number(year), sex: "", count, place: reader.place([...path, year]) };
    });
  }
  const { findings } = reader;
  const rules = { means: (name: string): boolean => name === "year" || name === "sex", rates: false };
  const { tables } = await readSource(source, path, rules, reader);
  return tables.flatMap((table) => {
    if (!checkColumns(table, ["year", "sex", "count"], [["year"], ["count"]], findings)) return [];
    const [yearOf, sexOf, countOf] = ["year", "sex", "count"].map((name) => column(table, name));
    const bounds = table.rows.map((row) => parseBound(yearOf(row), "year"));
    const { spans } = resolveBounds(bounds.flatMap((bound) => bound ?? []));
    return table.rows.flatMap((row, at) => {
      const [bound, sex, count, place] = [bounds[at], sexOf(row), parseNumber(countOf(row)), placeOfRow(table, row)];
      const refuse = (cause: string, fix: string): [] => {
        findings.errors.push({ ...place, cause, fix });
        return [];
      };
      // A plain year is that year alone, so that a gap in the table stays free.
      const span = bound?.form === "plain" ? { low: bound.low, high: bound.low + 1 } : spans.get(yearOf(row));
      if (span === undefined || Math.floor(span.low) !== span.low || Math.floor(span.high) !== span.high) {
        return refuse(`cannot use the year "${yearOf(row)}"`, "Give whole years, as in 2020, 2020-2024 or 2020+.");
      }
      if (count === undefined || !(count >= 0 && count < Infinity)) {
        return refuse(`cannot use the total "${countOf(row)}"`, "Give people a year, 0 or more, or remove the row.");
      }
      if (sex !== "" && !SEX.values.includes(sex)) return refuse(`unknown sex "${sex}"`, suggest(sex, SEX.values));
      const first = Math.max(span.low, Math.floor(run.low));
      const length = Math.min(span.high, Math.ceil(run.high)) - first;
      return Array.from({ length }, (_, step) => ({ year: first + step, sex, count, place }));
    });
  });
}

/** `keepAverage` hands an event to anyone of the same sex and completed age, who may be outside a total's group. */
function leakProblem({ states, ages = [] }: Group, rate: string, given: Given): Problem | undefined {
  const entries = entriesOf(given.adjust).map(([, entry]) => adjustmentSettings.safeParse(entry).data);
  if (!entries.some((entry) => entry?.keepAverage && entry.rate === rate)) return undefined;
  if (!states && ages.every(({ low, high }) => Math.floor(low) === low && Math.floor(high) === high)) return undefined;
  return {
    cause: `\`keepAverage\` moves ${rate} events between states and within a year of age, so this total would not be met`,
    fix: "Remove `keepAverage`: the totals hold the level, and an ordinary `adjust` entry says who has the events.",
  };
}

/** Whether one event could count towards totals of both. */
function eventsMeet(a: Event, b: Event): boolean {
  return a.rate === b.rate && a.from === b.from && (a.to ?? b.to) === (b.to ?? a.to) && groupsMeet(a, b);
}

/** The entries of `align`, as one alignment for each kind of event, group and sex. */
export async function loadAlignments(
  given: Given,
  rates: Readonly<Record<string, RateTable>>,
  context: LoadContext,
  delays: readonly Delay[] = [],
): Promise<Alignment[]> {
  const { run, reader, refused } = context;
  const { errors, warnings } = reader.findings;
  const events = new Map<string, { event: Event; totals: Total[] }>();
  for (const [index, value] of entriesOf(given.align)) {
    const entry = alignmentSettings.safeParse(value).data;
    if (entry === undefined || [entry.rate, ...Object.keys(entry.where ?? {})].some((name) => refused.includes(name)))
      continue;
    const place = reader.place(["align", index]);
    const before = errors.length;
    const read = await readTotals(entry.totals, ["align", index, "totals"], context);
    if (!Object.hasOwn(rates, entry.rate)) {
      const names = Object.keys(isMap(given.rates) ? given.rates : {});
      const fix = `${names.length > 0 ? suggest(entry.rate, names) : "Remove the entry."} Otherwise add it under \`rates\`.`;
      errors.push({ ...place, cause: `the scenario has no "${entry.rate}" rates to align`, fix });
      continue;
    }
    const group = readGroup(entry.where ?? {}, entry.rate, ["align", index, "where"], "migration" in given, context);
    if (group === undefined) continue;
    const kind =
      sharingProblem("align", entry.rate, given, context.dimensions) ??
      leakProblem(group, entry.rate, given) ??
      eventOf(entry, rates[entry.rate], delays, context);
    if ("cause" in kind) {
      errors.push({ ...place, ...kind });
      continue;
    }
    const key = JSON.stringify([kind.rate, kind.from, kind.to, group]);
    let name = [kind.name, ...wordsOfGroup(group, context).map(word)].join("_");
    // Two dimensions may have states of one name.
    while ([...events.values()].some((one) => one.event.name === name)) name += "_";
    const event = events.get(key)?.event ?? { ...kind, name, ...group };
    const totals = read
      .filter(({ year, sex }) => year + 1 > run.low && year < run.high && (!sex || sex === (entry.sex ?? sex)))
      .map((total) => ({ ...total, sex: entry.sex ?? total.sex }));
    if (entry.rate === "birth" && totals.some(({ sex }) => sex !== "")) {
      const fix = "Give the totals of both sexes together. `sexRatio` divides them.";
      errors.push({ ...place, cause: "births cannot be aligned by sex", fix });
    }
    if (totals.length === 0 && errors.length === before && run.low < run.high) {
      const cause = `no total of ${event.name} falls in the years of the run, so nothing is aligned`;
      warnings.push({ ...place, cause, fix: "Check the years, and any `sex`." });
    }
    const known = events.get(key) ?? { event, totals: [] };
    events.set(key, known);
    const rivals = [...events.values()].filter((one) => eventsMeet(one.event, event));
    for (const total of totals) {
      const { year, sex } = total;
      const clashes = (one: Total): boolean => one.year === year && (one.sex === sex || !one.sex || !sex);
      const rival = rivals.find((one) => one.totals.some(clashes));
      const other = rival?.totals.find(clashes);
      if (other === undefined) known.totals.push(total);
      else if (rival !== known) {
        const cause = `in ${year}, an event could count towards both this total of ${event.name} and that of ${rival?.event.name}, at ${mention(other.place, total.place)}`;
        errors.push({
          ...total.place,
          cause,
          fix: "Narrow them, so that they share no state, age or cause. Give the rest its own total.",
        });
        break;
      } else {
        const cause = `${event.name} has another total for ${year}, at ${mention(other.place, total.place)}`;
        errors.push({ ...total.place, cause, fix: "Give each year once: for both sexes together, or for each." });
      }
    }
  }
  return [...events.values()].flatMap(({ event, totals }) =>
    [...new Set(totals.map(({ sex }) => sex))].sort().map((sex) => ({
      ...event,
      ...(sex !== "" && { sex: SEX.values.indexOf(sex) }),
      totals: Object.fromEntries(totals.filter((one) => one.sex === sex).map(({ year, count }) => [year, count])),
    })),
  );
}
