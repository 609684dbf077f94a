// A table with ages, years, sexes or states across its columns becomes one with a row for each.
import { groupBy } from "../../../engine/collections.js";
import { headcount } from "../../cells.js";
import { heapProblem, MAX_ROWS } from "../../limits.js";
import { type Table, yamlWord } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { headingKey } from "../words/headings.js";
import { hintsIn } from "../words/hints.js";
import { matchName } from "../words/labels.js";
import { isAnyValue, RATE_SOURCES, ratioPart } from "../words/measure-names.js";
import { withChosenRows } from "./chosen-rows.js";
import { isAside, readValueColumns, type ValueColumn, withCommonKeys } from "./value-columns.js";

/** Where the columns of one measure have different headings, each row keeps its own here. */
export const OWN_HEADING = "its heading";
/** The heading of numbers that nothing names. */
const VALUE = "value";

const caseOf = ({ keys }: ValueColumn): string => JSON.stringify(keys);
const textOf = ({ words }: ValueColumn): string => words.join(" ") || VALUE;
const areDistinct = (group: readonly ValueColumn[]): boolean => new Set(group.map(caseOf)).size === group.length;

/** The word of a heading that names its measure: the first that says more than "number" or "value". */
function measureWord({ words }: ValueColumn, { nameOf }: TableReading): string | undefined {
  const named = words.filter((word) => nameOf(word) !== undefined || ratioPart(word) !== undefined);
  const isVague = (word: string): boolean =>
    isAnyValue(word) || /^(count|number|anzahl|ziffer|nombre|persons)$/.test(headingKey(word));
  return named.find((word) => !isVague(word)) ?? named[0];
}

/** The columns of each measure, by its heading. Columns about different people share one, whatever their units. */
function groupMeasures(found: readonly ValueColumn[], reading: TableReading): Map<string, ValueColumn[]> {
  const areAlike = new Set(found.map(textOf)).size === 1;
  const nameOf = (one: ValueColumn): string => {
    const word = measureWord(one, reading);
    if (word !== undefined) return isAnyValue(word) ? VALUE : (ratioPart(word) ?? reading.nameOf(word) ?? word);
    // Unknown words that only some columns have may name another measure.
    return areAlike || one.words.some((own) => hintsIn(own).length > 0) ? VALUE : textOf(one);
  };
  const areOneMeasure =
    found.every((one) => /^(value|count|population|exposure)$/.test(nameOf(one))) && areDistinct(found);
  const groups = (areOneMeasure ? [[...found]] : [...groupBy(found, nameOf).values()]).flatMap((group) =>
    areDistinct(group) ? [group] : [...groupBy(group, textOf).values()],
  );
  const measures = new Map<string, ValueColumn[]>();
  for (const group of groups) {
    const example = group.find((one) => measureWord(one, reading) !== undefined) ?? group[0];
    const word = measureWord(example, reading) ?? nameOf(example);
    const heading = measures.has(word) ? textOf(example) : word;
    if (!areDistinct(group) || measures.has(heading)) {
      const twin = group.find((one, at) => group.findIndex((other) => caseOf(other) === caseOf(one)) < at) ?? example;
      const fix = `Leave one out, as in \`columns: { ${yamlWord(twin.heading)}: ignore }\`.`;
      reading.refuse(`the column "${twin.heading}" holds the same thing as another`, fix);
    }
    measures.set(heading, group);
  }
  return measures;
}

/** Beside a measure that is plainly rates or probabilities, those that we have no name for. */
function unknownMeasures(headings: readonly string[], { nameOf, request }: TableReading): string[] {
  const isNamed = (heading: string): boolean => nameOf(heading) !== undefined && !isAnyValue(heading);
  if (!headings.some((heading) => isNamed(heading) && RATE_SOURCES.includes(nameOf(heading) ?? ""))) return [];
  const isRatio = new Set(headings.map(ratioPart).filter(Boolean)).size === 2;
  const given = Object.keys(request.options.columns ?? {});
  return headings.filter(
    (heading) => !isNamed(heading) && !(isRatio && ratioPart(heading)) && !matchName(heading, given),
  );
}

function checkSize(rows: number, reading: TableReading): void {
  if (rows > MAX_ROWS) {
    reading.refuse(
      `the table has over ${headcount(MAX_ROWS)} values, which is the limit`,
      "Choose fewer rows with `where`.",
    );
  }
  const tooLarge = heapProblem({ rows, cells: rows, characters: 0 });
  if (tooLarge) reading.refuse(tooLarge.cause, tooLarge.fix ?? "");
}

function keepWords(heading: string, words: readonly string[], reading: TableReading): void {
  reading.headings.set(
    heading,
    words.flatMap((word) => reading.wordsFor(word)),
  );
}

/** A header of several rows with no key in it: each column goes by the word that names it, and keeps the others. */
function withPlainHeadings(table: Table, found: readonly ValueColumn[], reading: TableReading): Table {
  const words = found.map((one) => measureWord(one, reading));
  const columns = table.columns.map((heading) => {
    const at = found.findIndex((one) => one.heading === heading);
    const word = words[at];
    if (word === undefined || words.indexOf(word) !== words.lastIndexOf(word)) return heading;
    keepWords(word, found[at].words, reading);
    return word;
  });
  return { ...table, columns };
}

/** The table with a column for each key that stood in its headings, and one for each measure. */
export function lengthened(whole: Table, reading: TableReading): Table {
  const header = readValueColumns(whole, reading);
  const found = withCommonKeys(header.filter((one) => !isAside(one)));
  if (found.length === 0) return reading.frame.levels ? withPlainHeadings(whole, header, reading) : whole;
  const keys = Object.keys(found[0].keys);
  const measures = groupMeasures(found, reading);
  const unknown = unknownMeasures([...measures.keys()], reading);
  for (const heading of unknown) {
    reading.note(`the columns "${measures.get(heading)?.[0].heading}" and the like are not needed, and are left out`);
    measures.delete(heading);
  }
  reading.hasSeveralMeasures ||= unknown.length > 0;
  const mixed = [...measures.values()].filter((group) => new Set(group.map(textOf)).size > 1).flat();
  for (const [heading, [first]] of measures) keepWords(heading, mixed.includes(first) ? [] : first.words, reading);
  if (mixed.length > 0) reading.describing.add(OWN_HEADING);
  reading.across.push(...keys);
  reading.note(`the headings from "${found[0].heading}" on are read as ${keys.join(" and ")}`);

  // "Population" beside "Male" and "Female" is their total.
  const areSexes =
    keys.join() === "sex" && !found.some(({ words }) => words.some((word) => ratioPart(word) === "events"));
  const sums = whole.columns.filter(
    (heading) =>
      areSexes &&
      !found.some((one) => one.heading === heading) &&
      /^(count|population)$/.test(reading.nameOf(heading) ?? ""),
  );
  const spare = [...header.filter(isAside).map(({ heading }) => heading), ...sums];
  for (const heading of spare) reading.note(`the column "${heading}" is left out`);

  const table = withChosenRows(whole, reading);
  const turned = new Set([...found.map(({ heading }) => heading), ...spare]);
  const kept = [...table.columns.keys()].filter((at) => !turned.has(table.columns[at]));
  const measureOf = new Map([...measures.values()].flatMap((group, at) => group.map((one) => [one, at] as const)));
  const positionOf = new Map(table.columns.map((heading, at) => [heading, at]));
  const cases = [...groupBy([...measures.values()].flat(), caseOf).values()].map((group) => {
    const positions = Array<number>(measures.size).fill(-1);
    for (const one of group) positions[measureOf.get(one) as number] = positionOf.get(one.heading) as number;
    const ownWords = group.filter((one) => mixed.includes(one)).flatMap(({ words }) => words);
    return { labels: Object.values(group[0].keys), positions, own: mixed.length > 0 ? [ownWords.join(" ")] : [] };
  });
  checkSize(table.rows.length * cases.length, reading);
  const rows = table.rows.flatMap((row) => {
    const others = kept.map((at) => row.cells[at]);
    return cases.map(({ labels, positions, own }) => ({
      ...row,
      cells: [...others, ...labels, ...positions.map((at) => row.cells[at] ?? ""), ...own],
    }));
  });
  const added = [...keys, ...measures.keys(), ...(mixed.length > 0 ? [OWN_HEADING] : [])];
  return { ...table, columns: [...kept.map((at) => table.columns[at]), ...added], rows };
}
