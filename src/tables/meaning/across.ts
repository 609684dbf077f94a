// A table with ages, years, sexes or states across its columns becomes one with a row for each.
import { groupBy } from "../../kernel/collections.js";
import { headcount } from "../cells.js";
import { UNNAMED } from "../frame/unnamed-columns.js";
import { heapProblem, MOST_ROWS } from "../limits.js";
import { column, type Table } from "../table.js";
import { withChosenRows } from "./chosen-rows.js";
import { type LevelContext, readLevel } from "./header-level.js";
import { headingKey } from "./headings.js";
import { hintsIn } from "./hints.js";
import { isMissing, matchName } from "./labels.js";
import { isAnyValue, ratioPart, VALUE_COLUMNS } from "./measure-names.js";
import type { TableReading } from "./table-reading.js";

/** Where the columns of one measure have different headings, each row keeps its own here. */
export const OWN_HEADING = "its heading";

/** One column of numbers: whom it is about, and the other words of its heading, from the top. */
interface ValueColumn {
  readonly heading: string;
  readonly keys: Record<string, string>;
  readonly words: string[];
  hasTotal: boolean;
}

/** The Census Bureau prints these beside its estimates, and others print their errors. */
const ASIDE = /^(census( pop)?|estimates? ?base|moe|margin of error|standard error)$/i;
const isNumeric = (cell: string): boolean => /^[-+−]?[.,]?\d|^⟦/.test(cell);

/** The states that may stand across the columns, by the column that they would make. */
function statesAcross(table: Table, free: readonly string[], reading: TableReading): Map<string, readonly string[]> {
  const { dimensions, drives, kind, options } = reading.request;
  const states = new Map(dimensions.filter(({ name }) => name !== drives).map(({ name, values }) => [name, values]));
  if (kind !== "dimension" && kind !== "unknown") return states;
  const side = table.columns.find((heading) => /^(from|to)$/.test(reading.nameOf(heading) ?? ""));
  const listed = side ?? table.columns.find((heading) => UNNAMED.test(heading));
  const cells = new Set(listed === undefined ? [] : table.rows.map(column(table, listed)));
  // Outside a scenario, a matrix shows itself by having the same names down its side and across its top.
  const values = reading.statesOf("to") ?? (free.some((heading) => cells.has(heading)) ? free : []);
  const isFrom = options.across === "from" || (side !== undefined && reading.nameOf(side) === "to");
  return states.set(isFrom ? "from" : "to", values);
}

/** The headings that may have a key in them. None if the table plainly has a row for each value already. */
function freeHeadings(table: Table, reading: TableReading): string[] {
  const { levels } = reading.frame;
  if (levels) return table.columns.filter((heading) => levels.parts.has(heading));
  const { where = {} } = reading.request.options;
  if (table.columns.some((heading) => VALUE_COLUMNS.includes(heading) && heading !== "population")) return [];
  const hasEvents = table.columns.some((heading) => ratioPart(heading) === "events");
  const sample = table.rows.slice(0, 200);
  return table.columns.filter((heading) => {
    if (reading.nameOf(heading) !== undefined || UNNAMED.test(heading) || matchName(heading, Object.keys(where)))
      return false;
    if (hasEvents && ratioPart(heading) && !table.columns.some((other) => /\b(men|males?)\b/i.test(other)))
      return false;
    const cells = sample.map(column(table, heading)).filter((cell) => !isMissing(cell) && !/^[-–—]$/.test(cell));
    return cells.length === 0 || cells.some(isNumeric);
  });
}

/** Reads the header's rows from the lowest up. A row adds keys, says what the numbers are, or labels the whole table. */
function readHeader(table: Table, free: readonly string[], reading: TableReading): ValueColumn[] {
  const { frame, request, nameOf } = reading;
  const partsOf = (heading: string): readonly string[] => frame.levels?.parts.get(heading) ?? [heading];
  const found = free.map((heading): ValueColumn => ({ heading, keys: {}, words: [], hasTotal: false }));
  const isMeasure = (text: string): boolean => nameOf(text) !== undefined;
  const taken = table.columns.filter((heading) => !free.includes(heading)).map((heading) => nameOf(heading) ?? heading);
  const context: LevelContext = { table, request, taken, isMeasure, states: statesAcross(table, free, reading) };
  const depth = partsOf(free[0]).length;
  for (let level = depth - 1; level >= 0; level--) {
    const texts = free.map((heading) => partsOf(heading)[level]);
    const above = new Set(free.map((heading) => partsOf(heading)[level - 1]));
    const label = frame.levels?.labels[level] || (above.size === 1 ? ([...above][0] ?? "") : "");
    const isConstant = new Set(texts).size === 1;
    // One year above a table of people a year says when they were counted, and not that nobody came in other years.
    const isCaption = isConstant && level < depth - 1 && /igration|totals/.test(request.kind) && /\d{4}/.test(texts[0]);
    const isTaken =
      isConstant && level < depth - 1 && /^\d{4}/.test(texts[0]) && (taken.includes("year") || "year" in found[0].keys);
    const parsed =
      isCaption || isTaken
        ? texts.map((rest) => ({ keys: {}, rest, hasTotal: false }))
        : readLevel(texts, { ...context, named: nameOf(label) });
    const rests = parsed.map(({ rest }) => rest);
    const names = (text: string): boolean =>
      isMeasure(text) || ratioPart(text) !== undefined || hintsIn(text).length > 0;
    const isAnotherKey = new Set(rests).size > 1 && !rests.some(names) && (depth > 1 || !rests.includes(""));
    for (const [at, { keys, rest, hasTotal }] of parsed.entries()) {
      const own = found[at];
      if (depth === 1 && Object.keys(keys).length === 0 && !hasTotal) continue;
      for (const [key, value] of Object.entries(keys)) if (!taken.includes(key)) own.keys[key] ??= value;
      own.hasTotal ||= hasTotal ?? false;
      if (isAnotherKey && !ASIDE.test(rest)) own.keys[label.replace(/\s*\d( \d)*$/, "") || "heading"] = rest || "Total";
      else if (
        rest !== "" &&
        !own.words.includes(rest) &&
        !/^(age|sex|year|parity|duration|from|to)$/.test(nameOf(rest) ?? "")
      )
        own.words.unshift(rest);
    }
  }
  return found;
}

/** The columns that have the keys that most have. One that lacks a key and has "total" among its words has them too. */
function withCommonKeys(found: readonly ValueColumn[]): ValueColumn[] {
  const groups = [...groupBy(found, ({ keys }) => Object.keys(keys).sort().join("\n")).values()];
  const count = (group: readonly ValueColumn[]): number => Object.keys(group[0].keys).length;
  const [commonest] = groups
    .filter((group) => count(group) > 0)
    .sort((a, b) => b.length - a.length || count(b) - count(a));
  const names = Object.keys(commonest?.[0].keys ?? {});
  return found.flatMap((one) => {
    const own = Object.keys(one.keys);
    const lacking = names.filter((name) => !own.includes(name));
    const isTotal = one.hasTotal || (own.length > 0 && lacking.join() === "sex");
    if (names.length === 0 || own.some((name) => !names.includes(name)) || (lacking.length > 0 && !isTotal)) return [];
    return { ...one, keys: Object.fromEntries(names.map((name) => [name, one.keys[name] ?? "Total"])) };
  });
}

/** The word of a heading that names its measure: the lowest that says more than "number" or "value". */
function measureOf({ words }: ValueColumn, { nameOf }: TableReading): string {
  const named = words.filter((word) => nameOf(word) !== undefined || ratioPart(word) !== undefined);
  const isVague = (word: string): boolean =>
    isAnyValue(word) || /^(count|number|anzahl|ziffer|nombre|persons)$/.test(headingKey(word));
  return named.find((word) => !isVague(word)) ?? named[0] ?? "";
}

/** The measures, each with its columns. Columns that are about different people share one, whatever their units. */
function measuresOf(found: readonly ValueColumn[], reading: TableReading): Map<string, ValueColumn[]> {
  const headingOf = (one: ValueColumn): string => one.words.join(" ") || "value";
  const nameOf = (one: ValueColumn): string => {
    const word = measureOf(one, reading);
    const name = word === "" ? "value" : isAnyValue(word) ? "value" : (ratioPart(word) ?? reading.nameOf(word) ?? word);
    return word === "" &&
      one.words.length > 0 &&
      new Set(found.map(headingOf)).size > 1 &&
      one.words.every((own) => hintsIn(own).length === 0)
      ? headingOf(one)
      : name;
  };
  const isDisjoint = (group: readonly ValueColumn[]): boolean =>
    new Set(group.map(({ keys }) => JSON.stringify(keys))).size === group.length;
  const isPlain = (one: ValueColumn): boolean => /^(value|count|population|exposure)$/.test(nameOf(one));
  const pooled = found.every(isPlain) && isDisjoint(found) ? [found] : [...groupBy(found, nameOf).values()];
  const measures = new Map<string, ValueColumn[]>();
  for (const group of pooled.flatMap((group) =>
    isDisjoint(group) ? [group] : [...groupBy(group, headingOf).values()],
  )) {
    const example = group.find((one) => measureOf(one, reading) !== "") ?? group[0];
    const word = measureOf(example, reading) || (/^value$/.test(nameOf(example)) ? "value" : headingOf(example));
    const heading = measures.has(word) ? headingOf(example) : word;
    if (!isDisjoint(group) || measures.has(heading)) {
      reading.refuse(
        `the columns "${group[0].heading}" and "${group.at(-1)?.heading}" hold the same thing`,
        "Leave one out with `columns`.",
      );
    }
    const isShared = new Set(group.map(headingOf)).size === 1;
    reading.headings.set(heading, isShared ? example.words.flatMap((own) => reading.wordsFor(own)) : []);
    measures.set(heading, [...group]);
  }
  return measures;
}

function checkSize(rows: number, reading: TableReading): void {
  if (rows > MOST_ROWS) {
    reading.refuse(
      `the table has over ${headcount(MOST_ROWS)} values, which is the limit`,
      "Choose fewer rows with `where`.",
    );
  }
  const tooLarge = heapProblem({ rows, cells: rows, characters: 0 });
  if (tooLarge) reading.refuse(tooLarge.cause, tooLarge.fix ?? "");
}

/** A header of several rows with no key in it: each column goes by the word that names it, and keeps the others. */
function withPlainHeadings(table: Table, found: readonly ValueColumn[], reading: TableReading): Table {
  const columns = table.columns.map((heading) => {
    const one = found.find((own) => own.heading === heading);
    const word = one && measureOf(one, reading);
    if (!one || !word || found.some((other) => other !== one && measureOf(other, reading) === word)) return heading;
    reading.headings.set(
      word,
      one.words.flatMap((own) => reading.wordsFor(own)),
    );
    return word;
  });
  return { ...table, columns };
}

/** The table with a column for each key that stood in its headings, and one for each measure. */
export function lengthened(whole: Table, reading: TableReading): Table {
  const free = freeHeadings(whole, reading);
  const header = free.length > 0 ? readHeader(whole, free, reading) : [];
  const asides = header.filter(({ words }) => words.some((word) => ASIDE.test(word)));
  const found = withCommonKeys(header.filter((one) => !asides.includes(one)));
  if (found.length === 0) return reading.frame.levels ? withPlainHeadings(whole, header, reading) : whole;
  for (const { heading } of asides) reading.note(`the column "${heading}" is left out`);

  const keys = Object.keys(found[0].keys);
  const measures = measuresOf(found, reading);
  const table = withChosenRows(whole, reading);
  const cases = [...groupBy(found, (one) => JSON.stringify(one.keys)).values()];
  checkSize(table.rows.length * cases.length, reading);
  reading.note(`the headings from "${found[0].heading}" on are read as ${keys.join(" and ")}`);
  const turned = new Set([...found, ...asides].map(({ heading }) => heading));
  // "Population" beside "Male" and "Female" is their total.
  const isSum = (heading: string): boolean =>
    keys.join() === "sex" &&
    measures.size === 1 &&
    /^(count|population)$/.test(reading.nameOf(heading) ?? "") &&
    !found.some(({ words }) => words.some((word) => ratioPart(word) === "events"));
  const kept = [...table.columns.keys()].filter((at) => !turned.has(table.columns[at]) && !isSum(table.columns[at]));
  const mixed = [...measures].filter(
    ([heading]) => reading.wordsFor(heading).length === 0 && found.some(({ words }) => words.length > 0),
  );
  const layout = cases.map((group) => ({
    labels: Object.values(group[0].keys),
    positions: [...measures.values()].map((own) =>
      table.columns.indexOf(group.find((one) => own.includes(one))?.heading ?? "\n"),
    ),
    words:
      mixed.length === 0
        ? []
        : [
            group
              .filter((one) => mixed.some(([, own]) => own.includes(one)))
              .flatMap(({ words }) => words)
              .join(" "),
          ],
  }));
  const rows = table.rows.flatMap((row) => {
    const others = kept.map((at) => row.cells[at]);
    return layout.map(({ labels, positions, words }) => ({
      ...row,
      cells: [...others, ...labels, ...positions.map((at) => row.cells[at] ?? ""), ...words],
    }));
  });
  if (mixed.length > 0) reading.describing.add(OWN_HEADING);
  reading.across.push(...keys);
  const columns = [
    ...kept.map((at) => table.columns[at]),
    ...keys,
    ...measures.keys(),
    ...(mixed.length > 0 ? [OWN_HEADING] : []),
  ];
  return { ...table, columns, rows };
}
