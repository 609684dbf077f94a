// Finds the columns of a cross table that hold its numbers, and reads from the header whom each is about.
import { groupBy } from "../../../engine/collections.js";
import { UNNAMED } from "../../frame/unnamed-columns.js";
import { holdsFlows } from "../../request.js";
import { column, type Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import type { HeadingKeys } from "../words/heading-keys.js";
import { hintsIn } from "../words/hints.js";
import { isMissing, isTotal, isYearLabel, matchName } from "../words/labels.js";
import { ratioPart, VALUE_COLUMNS } from "../words/measure-names.js";
import { type LevelContext, readLevel } from "./header-level.js";

/** One column of numbers: whom it is about, and the other words of its heading, from the top. */
export interface ValueColumn {
  readonly heading: string;
  readonly keys: Record<string, string>;
  readonly words: string[];
  hasTotal: boolean;
}

/** The Census Bureau prints these beside its estimates, and others print their errors. */
const ASIDE = /^(census( pop)?|estimates? ?base|moe|margin of error|standard error)$/i;
const KEY_NAME = /^(age|sex|year|parity|duration|from|to)$/;
const SAMPLE_ROWS = 200;

export const isAside = ({ words }: ValueColumn): boolean => words.some((word) => ASIDE.test(word));

/** The states that may stand across the columns, by the column that they would make. */
function statesAcross(table: Table, free: readonly string[], reading: TableReading): Map<string, readonly string[]> {
  const { dimensions, drives, kind, options } = reading.request;
  const states = new Map(dimensions.filter(({ name }) => name !== drives).map(({ name, values }) => [name, values]));
  if (kind !== "dimension" && kind !== "unknown") return states;
  const side = table.columns.find((heading) => /^(from|to)$/.test(reading.nameOf(heading) ?? ""));
  const listed = side ?? table.columns.find((heading) => UNNAMED.test(heading));
  const cells = new Set(listed === undefined ? [] : table.rows.map(column(table, listed)));
  const lowest = free.map((heading) => reading.frame.levels?.parts.get(heading)?.at(-1) ?? heading);
  // Outside a scenario, a matrix shows itself by having the same names down its side and across its top.
  const values = reading.statesOf("to") ?? (lowest.some((heading) => cells.has(heading)) ? lowest : []);
  const isFrom = options.across === "from" || (side !== undefined && reading.nameOf(side) === "to");
  return states.set(isFrom ? "from" : "to", values);
}

/** The headings that may have a key in them. None if the table plainly has a row for each value already. */
function freeHeadings(table: Table, reading: TableReading): string[] {
  const { columns } = table;
  const { frame, request, nameOf } = reading;
  if (frame.levels) return columns.filter((heading) => frame.levels?.parts.has(heading));
  if (columns.some((heading) => VALUE_COLUMNS.includes(heading) && heading !== "population")) return [];
  const isLong = columns.some((heading) => VALUE_COLUMNS.includes(nameOf(heading) ?? ""));
  const isState = (heading: string): boolean => request.dimensions.some(({ values }) => values.includes(heading));
  // "Women" beside "Births" is those at risk, unless men are there too.
  const hasRatio =
    columns.some((heading) => ratioPart(heading) === "events") &&
    !columns.some((heading) => /\b(men|males?)\b/i.test(heading));
  const isNamed = (heading: string, at: number): boolean =>
    (nameOf(heading) !== undefined && (isLong || at === 0 || !isState(heading))) ||
    UNNAMED.test(heading) ||
    matchName(heading, Object.keys(request.options.where ?? {})) !== undefined ||
    (hasRatio && ratioPart(heading) !== undefined);
  const holdsNumbers = (heading: string): boolean => {
    const cells = table.rows.slice(0, SAMPLE_ROWS).map(column(table, heading));
    return (
      cells.every((cell) => isMissing(cell) || /^[-–—xX]$/.test(cell)) ||
      cells.some((cell) => /^[-+−]?[.,]?\d|^⟦/.test(cell))
    );
  };
  return columns.filter((heading, at) => !isNamed(heading, at) && holdsNumbers(heading));
}

/**
 * Whether a row above the headings is one year that only dates the table: one that has years already, or one of people
 * a year, which would otherwise hold in no other year.
 */
function isCaption(texts: readonly string[], hasYears: boolean, { request }: TableReading): boolean {
  return new Set(texts).size === 1 && isYearLabel(texts[0]) && (hasYears || holdsFlows(request.kind));
}

/** Adds one row of the header to what is known of each column. `label` stands beside or above that row. */
function addLevel(
  found: readonly ValueColumn[],
  parsed: readonly HeadingKeys[],
  label: string,
  context: LevelContext,
  reading: TableReading,
): void {
  const { nameOf, frame } = reading;
  // "By sex" only names the row below it.
  const rests = parsed.map(({ rest }) => (KEY_NAME.test(nameOf(rest.replace(/^by /i, "")) ?? "") ? "" : rest));
  const saysWhat = (text: string): boolean =>
    context.isMeasure(text) || ratioPart(text) !== undefined || hintsIn(text).length > 0;
  const areTotals = rests.every((rest) => rest === "" || (isTotal(rest) && !saysWhat(rest)));
  // Words that differ from column to column and name no measure, such as regions, tell the columns apart.
  const keyed = parsed.filter(({ keys }) => Object.keys(keys).length > 0).length;
  const areAlike = keyed === 0 || parsed.every(({ keys, hasTotal }) => hasTotal || Object.keys(keys).length > 0);
  const isAnotherKey =
    new Set(rests).size > 1 &&
    areAlike &&
    !areTotals &&
    !rests.some(saysWhat) &&
    (frame.levels !== undefined || !rests.includes(""));
  const keyName = (saysWhat(label) ? "" : label.replace(/\s*\d( \d)*$/, "")) || "heading";
  for (const [at, { keys, hasTotal }] of parsed.entries()) {
    const [own, rest] = [found[at], rests[at]];
    if (!frame.levels && Object.keys(keys).length === 0 && !hasTotal) continue;
    for (const [key, value] of Object.entries(keys)) if (!context.taken.includes(key)) own.keys[key] ??= value;
    own.hasTotal ||= (hasTotal ?? false) || (areTotals && rest !== "");
    if (isAnotherKey && !ASIDE.test(rest)) own.keys[keyName] = rest || "Total";
    else if (!areTotals && rest !== "" && !own.words.includes(rest)) own.words.unshift(rest);
  }
}

/** Reads the header's rows from the lowest up. Each adds keys, or says what the numbers are. */
export function readValueColumns(table: Table, reading: TableReading): ValueColumn[] {
  const { frame, request, nameOf } = reading;
  const free = freeHeadings(table, reading);
  if (free.length === 0) return [];
  const parts = free.map((heading) => frame.levels?.parts.get(heading) ?? [heading]);
  const found = free.map((heading): ValueColumn => ({ heading, keys: {}, words: [], hasTotal: false }));
  const taken = table.columns.filter((heading) => !free.includes(heading)).map((heading) => nameOf(heading) ?? heading);
  const isMeasure = (text: string): boolean => nameOf(text) !== undefined;
  const context: LevelContext = { table, request, taken, isMeasure, states: statesAcross(table, free, reading) };
  const lowest = parts[0].length - 1;
  for (let level = lowest; level >= 0; level--) {
    const texts = parts.map((own) => own[level]);
    if (level < lowest && isCaption(texts, taken.includes("year") || "year" in found[0].keys, reading)) continue;
    const [above = "", ...others] = new Set(parts.map((own) => own[level - 1]));
    const label = frame.levels?.labels[level] || (others.length === 0 ? above : "");
    addLevel(found, readLevel(texts, { ...context, named: nameOf(label) }), label, context, reading);
  }
  return found;
}

/** The columns that have the keys that most have. One that lacks a key and has "total" among its words has them too. */
export function withCommonKeys(found: readonly ValueColumn[]): ValueColumn[] {
  const groups = [...groupBy(found, ({ keys }) => Object.keys(keys).sort().join("\n")).values()];
  const count = (group: readonly ValueColumn[]): number => Object.keys(group[0].keys).length;
  const [commonest] = groups
    .filter((group) => count(group) > 0)
    .sort((a, b) => b.length - a.length || count(b) - count(a));
  if (commonest === undefined) return [];
  const names = Object.keys(commonest[0].keys);
  return found.flatMap((one) => {
    const own = Object.keys(one.keys);
    const lacking = names.filter((name) => !own.includes(name));
    const fits = lacking.length === 0 || one.hasTotal || (own.length > 0 && lacking.join() === "sex");
    if (!fits || own.some((name) => !names.includes(name))) return [];
    return { ...one, keys: Object.fromEntries(names.map((name) => [name, one.keys[name] ?? "Total"])) };
  });
}
