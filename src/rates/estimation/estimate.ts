import { headcount } from "../../tables/cells.js";
import { suggest } from "../../tables/nearest.js";
import { type Findings, InputError } from "../../tables/problems.js";
import type { ResultTable, Value } from "../../tables/results.js";
import type { EventHistories } from "./episodes.js";
import { type Cell, type Clocks, ExposureTally, type Stratum } from "./exposure.js";
import { groupLabel, spanOf } from "./groups.js";
import { rateInterval } from "./interval.js";
import { ObservedTransitions } from "./observed.js";

export interface Request extends Clocks {
  readonly by: readonly string[];
  /** The values to keep, by column. `from` and `to` choose transitions, and never remove exposure from one. */
  readonly where: ReadonlyMap<string, readonly string[]>;
  /** Such as 0.95. */
  readonly level: number;
}

interface Estimate {
  readonly table: ResultTable;
  readonly observed: ObservedTransitions;
}

export const MEASURES = ["occurrences", "exposure", "rate", "low", "high"];
/** An empty cell would mean "any" to a run. */
const MISSING = "missing";
/** Assumed: with fewer events, a rate's standard error is more than 45% of it. */
const THIN = 5;

/** The columns whose values an episode must carry as its `traits`. */
export function traitNames({ by, where }: Pick<Request, "by" | "where">): string[] {
  return [...new Set([...by, ...where.keys()])].filter((name) => name !== "from" && name !== "to");
}

const inOrder = new Intl.Collator("en", { numeric: true }).compare;

function tallyEpisodes(
  histories: EventHistories,
  request: Request,
  findings: Findings,
): [ExposureTally, ObservedTransitions] {
  const { file } = histories;
  const { by, where } = request;
  const names = traitNames(request);
  const tally = new ExposureTally(request);
  const observed = new ObservedTransitions();
  const filters = [...where].map(([name, values]) => ({
    name,
    values,
    at: names.indexOf(name),
    seen: new Set<string>(),
  }));
  let [kept, undated, missing] = [0, 0, 0];
  histories.each((episode) => {
    let chosen = true;
    for (const { name, values, at, seen } of filters) {
      const value = name === "from" || name === "to" ? episode[name] : episode.traits[at];
      seen.add(value);
      if (name !== "to" && !values.includes(value)) chosen = false;
    }
    if (!chosen) return;
    kept++;
    observed.add(episode);
    let traits = names.length === by.length ? episode.traits : episode.traits.slice(0, by.length);
    if (traits.includes("")) {
      missing++;
      traits = traits.map((value) => value || MISSING);
    }
    if (request.duration && Number.isNaN(episode.since)) undated++;
    else if (episode.weight > 0) tally.add(episode, traits);
  });

  for (const { name, values, seen } of filters) {
    if (name === "to")
      for (const states of histories.destinations.values()) for (const state of states) seen.add(state);
    for (const value of values.filter((value) => !seen.has(value))) {
      const fix = suggest(value, [...seen].filter(Boolean));
      findings.errors.push({ file, cause: `no episode has ${name} "${value}"`, fix });
    }
  }
  findings.throwErrors();
  if (kept === 0) throw new InputError([{ file, cause: "no episode is chosen", fix: "Check --where and --event." }]);
  if (missing > 0) {
    const cause = `${headcount(missing)} episodes have no value in a --by column, and are grouped as "${MISSING}"`;
    findings.warnings.push({ file, cause });
  }
  if (undated > 0) {
    const cause = `${headcount(undated)} episodes were under way when observation began, so their duration is unknown, and they are left out`;
    findings.notes.push({ file, cause });
  }
  const { years, events } = tally.outside;
  if (years > 0 || events > 0) {
    const cause = `${headcount(years)} person-years and ${headcount(events)} events lie outside the listed groups, and are left out`;
    findings.notes.push({ file, cause });
  }
  return [tally, observed];
}

/** The clocks' columns of each cell. A run drops a cell with no exposure, so nothing may run on into one. */
function labelCells(cells: readonly Cell[], clocks: Clocks): Record<string, Value>[] {
  const exposed = cells.filter(({ exposure }) => exposure > 0);
  const boxes = new Set(exposed.map(({ age, year, duration }) => `${age} ${year} ${duration}`));
  const years = new Set(exposed.map(({ year }) => year));
  const lastYear = exposed.at(-1)?.year;
  return cells.map(({ age, year, duration, exposure }) => {
    const label = (clock: keyof Clocks, index: number, followed: boolean): Value => {
      const groups = clocks[clock];
      return groups ? groupLabel(spanOf(groups, index), followed || exposure === 0) : null;
    };
    return {
      age: label("age", age, boxes.has(`${age + 1} ${year} ${duration}`)),
      // The last period holds on however it is written.
      year: label("year", year, years.has(year + 1) || year === lastYear),
      duration: label("duration", duration, boxes.has(`${age} ${year} ${duration + 1}`)),
    };
  });
}

/** Sums of many years carry rounding noise in their last digits. */
const rounded = (value: number, digits: number): number => Number(value.toPrecision(digits));

function measures({ exposure, squaredExposure, events }: Cell, to: string, level: number): Record<string, Value> {
  const { weighted: occurrences = 0, squared: squaredOccurrences = 0 } = events?.get(to) ?? {};
  const sums = { occurrences: rounded(occurrences, 12), exposure: rounded(exposure, 11) };
  if (exposure === 0) return { ...sums, rate: null, low: null, high: null };
  const { low, high } = rateInterval({ occurrences, squaredOccurrences, exposure, squaredExposure }, level);
  return { ...sums, rate: rounded(occurrences / exposure, 11), low: rounded(low, 7), high: rounded(high, 7) };
}

function compareStrata(a: Stratum, b: Stratum): number {
  return a.traits.reduce((order, value, at) => order || inOrder(value, b.traits[at]), inOrder(a.from, b.from));
}

/** The values of `where` as the episodes have them, so that any of the file's spellings chooses them all. */
function respelled(where: Request["where"], { spellings }: EventHistories): Request["where"] {
  return new Map(
    [...where].map(([name, values]) => [name, values.map((one) => spellings?.get(name)?.get(one) ?? one)]),
  );
}

/** Occurrence-exposure rates: a row for each transition, in each cell where its origin state was observed. */
export function estimateRates(histories: EventHistories, asked: Request, findings: Findings): Estimate {
  const { file, destinations } = histories;
  const request = { ...asked, where: respelled(asked.where, histories) };
  if (request.year && !histories.calendar) {
    const fix = "Leave out --period, or give the times as dates, calendar years or century-month codes.";
    throw new InputError([{ file, cause: "these times are not on the calendar, so they have no periods", fix }]);
  }
  const [tally, observed] = tallyEpisodes(histories, request, findings);
  const clocks = (["age", "year", "duration"] as const).filter((clock) => request[clock]);
  const keys = ["from", "to", ...request.by, ...clocks];
  const transitions = new Map<string, Record<string, Value>[]>();
  let thin = 0;
  for (const stratum of [...tally.strata.values()].sort(compareStrata)) {
    const { from } = stratum;
    const cells = stratum.cells();
    const labels = labelCells(cells, request);
    const traits = Object.fromEntries(request.by.map((name, at) => [name, stratum.traits[at]]));
    for (const to of [...(destinations.get(from) ?? [])].sort(inOrder)) {
      if (request.where.get("to")?.includes(to) === false) continue;
      const rows = transitions.get(`${from}\0${to}`) ?? [];
      transitions.set(`${from}\0${to}`, rows);
      for (const [at, cell] of cells.entries()) {
        if (cell.exposure === 0 && !cell.events?.has(to)) continue;
        if ((cell.events?.get(to)?.count ?? 0) < THIN) thin++;
        rows.push({ from, to, ...traits, ...labels[at], ...measures(cell, to, request.level) });
      }
    }
  }
  const rows = [...transitions.values()].flat();
  if (rows.length === 0) {
    const fix = "Check that some episodes have a `to` and a weight, and lie within the groups asked for.";
    throw new InputError([{ file, cause: "there is no transition to estimate", fix }]);
  }

  const widen = "Use wider groups, such as --age 5, or an open last one, such as --age 0,20,40+.";
  if (thin > 0) {
    const cause = `${headcount(thin)} of ${headcount(rows.length)} cells are thin, with fewer than ${THIN} events`;
    findings.warnings.push({ cause, fix: `Read their rates with \`low\` and \`high\`. ${widen}` });
  }
  const unexposed = rows.filter(({ rate }) => rate === null);
  if (unexposed.length > 0) {
    const first = keys.map((key) => `${key} ${unexposed[0][key]}`).join(", ");
    const cause = `events with no exposure leave ${headcount(unexposed.length)} of the rates empty, the first at ${first}`;
    findings.warnings.push({ cause, fix: `A run leaves such rows out. ${widen}` });
  }
  if (request.duration && rows.some(({ from, to }) => from === to)) {
    findings.notes.push({ cause: "a move from a state to itself starts duration again; a run makes no such moves" });
  }
  return { table: { columns: [...keys, ...MEASURES], rows }, observed };
}
