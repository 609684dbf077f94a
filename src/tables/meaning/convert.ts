// Applies what has been decided: from the file's numbers to events a person-year, or to people.
import { sumOf } from "../../kernel/collections.js";
import { brief, parseNumber } from "../cells.js";
import { commonest } from "../files/split-text.js";
import { holdsCounts } from "../request.js";
import { withoutColumns } from "../reshape.js";
import { column, type Row, type Table, yamlWord } from "../table.js";
import { withoutAgeSubtotals } from "./ages.js";
import { chosenColumns } from "./chosen-rows.js";
import { type Meaning, meaningOfCounts, meaningOfRates, type Numbers } from "./decide.js";
import { type Evidence, type RowGroup, rowGroups, tableEvidence } from "./evidence.js";
import { COUNT_COLUMNS, isAnyValue } from "./measure-names.js";
import type { Measure } from "./measures.js";
import { follows } from "./name-columns.js";
import { scaled } from "./numbers.js";
import { ratesFromProbabilities } from "./probabilities.js";
import { casesOf, keyColumns, schedulesOf, widthOf } from "./schedules.js";
import { isOurs } from "./side-columns.js";
import type { TableReading } from "./table-reading.js";
import { withoutTotals } from "./totals.js";
import { ratesFromTransitions } from "./transition-probabilities.js";

function numbersOf(table: Table, value: string, reading: TableReading): Numbers {
  const values = table.rows.flatMap((row) => parseNumber(column(table, value)(row)) ?? []);
  const widthsOf = (clock: "age" | "duration"): number[] =>
    table.columns.includes(clock)
      ? schedulesOf(
          table,
          keyColumns(table, reading.describing).filter((key) => isOurs(key, reading)),
          clock,
        )
          .flat()
          .map(widthOf)
      : [];
  let widths: { ages: number[]; closed: number[] } | undefined;
  // Only probabilities need these, and a large table of rates should not pay for them.
  const ages = (): { ages: number[]; closed: number[] } => {
    widths ??= ((all) => ({ ages: all, closed: all.filter(Number.isFinite) }))(widthsOf("age"));
    return widths;
  };
  return {
    largest: values.reduce((most, one) => Math.max(most, Math.abs(one)), 0),
    areWhole: values.every(Number.isInteger),
    get ageWidth(): number | undefined {
      return ages().closed.length > 0 ? commonest(ages().closed).value : undefined;
    },
    get areSingleAges(): boolean {
      return ages().closed.length > 0 && ages().closed.every((width) => width === 1);
    },
    get haveGroups(): boolean {
      const isPeriods =
        table.rows.some((row) => /^\d{4}-\d{4}$/.test(column(table, "year")(row))) && !this.areSingleAges;
      return isPeriods || widthsOf("duration").some((width) => width !== 1 && width < Infinity);
    },
  };
}

/** Outside a scenario, whether a column that calls itself only "value" holds people. */
function seemsCounts(table: Table, evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): boolean {
  const { per, values, unit, total } = reading.request.options;
  if (!reading.wordsFor("rate").every(isAnyValue) || table.columns.includes("to") || per || values) return false;
  const hints = evidence.filter(({ origin }) => origin !== "footnote").flatMap((one) => one.hints);
  if (unit || total) return true;
  if (
    hints.some(
      ({ facet, value, isLoose }) => (facet === "per" && !isLoose) || /rates|probab|surviv|other/.test(String(value)),
    )
  )
    return false;
  const isCounted = hints.some(({ value }) => value === "counts");
  return (
    hints.some(({ facet }) => facet === "unit") ||
    (isCounted && (numbers.areWhole || numbers.largest > 10)) ||
    (numbers.areWhole && numbers.largest > 10)
  );
}

/** A unit that some rows state and others do not may be meant for all, as in print, or for those alone. */
function checkStatedForAll(
  groups: readonly RowGroup[],
  meanings: readonly Meaning[],
  isZero: (row: Row) => boolean,
  reading: TableReading,
): void {
  const kinds = new Set(
    meanings.map(({ quantity, over }) =>
      quantity === "rates" || quantity === "counts" ? quantity : `${quantity} ${over}`,
    ),
  );
  const [first, second] = groups.filter(({ evidence }) => evidence.length > 0).map(({ evidence }) => evidence[0]);
  if (kinds.size > 1) {
    const fix =
      "Choose the rows of one measure with `where`. If all the rows are one measure, say which with `values`.";
    reading.refuse(
      `the rows are not all of one measure: see ${first.words}${second ? ` and ${second.words}` : ""}`,
      fix,
      first.row,
    );
  }
  const plain = groups.findIndex(
    ({ rows, evidence }) =>
      !evidence.some(({ hints }) => hints.some(({ facet }) => facet !== "quantity")) && !rows.every(isZero),
  );
  const differs = (one: Meaning): boolean => one.factor !== meanings[plain].factor || one.over !== meanings[plain].over;
  const stating = plain < 0 ? [] : groups.filter((_, at) => differs(meanings[at]) && groups[at].evidence.length > 0);
  const isFormat =
    stating.every(({ evidence }) => evidence.every(({ origin }) => origin === "cell")) &&
    reading.frame.sheet !== undefined;
  const { per, unit } = reading.request.options;
  if (
    stating.length === 0 ||
    isFormat ||
    ((per ?? unit) !== undefined && meanings.every(({ over }) => over === meanings[0].over))
  )
    return;
  const { factor, quantity, over } = meanings[groups.indexOf(stating[0])];
  const key =
    over !== meanings[plain].over
      ? `over: ${brief(Number(over))}`
      : quantity === "counts"
        ? `unit: ${factor}`
        : `per: ${Math.round(1 / factor)}`;
  const forAll =
    stating.length === 1 && over === meanings[plain].over
      ? `If it holds for every row, add \`${key}\`. Otherwise w`
      : "W";
  const [{ words, row }] = stating[0].evidence;
  reading.refuse(
    `${words} gives a unit that line ${groups[plain].rows[0].line} does not`,
    `${forAll}rite each row's unit in that row.`,
    row,
  );
}

/** With `total`, each year's percentages must be of the whole. */
function checkPercentages(table: Table, value: string, reading: TableReading): void {
  const { total = 1, sex } = reading.request.options;
  const [cell, sexCell] = [column(table, value), column(table, "sex")];
  const own = { ...table, rows: table.rows.filter((row) => !sex || !sexCell(row) || sexCell(row) === sex) };
  for (const rows of casesOf(own, ["year"])) {
    const sum = (100 * sumOf(rows, (row) => parseNumber(cell(row)) ?? 0)) / total;
    if (Math.abs(sum - 100) <= 1.5) continue;
    const fix = "If each sex adds up to 100, name the file twice, each time with a `sex` and that sex's `total`.";
    reading.refuse(`\`total\` needs percentages that add up to 100, and these add up to ${brief(sum)}`, fix, rows[0]);
  }
}

/** A column of other numbers would make every row a life table of its own. */
function checkOtherColumns(table: Table, reading: TableReading): void {
  const keys = keyColumns(table, reading.describing);
  const chosen = chosenColumns(table, reading);
  for (const name of keys.filter((key) => !isOurs(key, reading) && !chosen.includes(key))) {
    const others = keys.filter((key) => key !== name && (isOurs(key, reading) || chosen.includes(key)));
    if (!follows(table, name, others) || casesOf(table, [name]).length < 2) continue;
    reading.refuse(`unknown column "${name}"`, `Leave it out, as in \`columns: { ${yamlWord(name)}: ignore }\`.`);
  }
}

/** The table with its measure in our units, as `rate` or a count, and without totals or the columns that describe it. */
export function inOurUnits(measure: Measure, found: readonly Evidence[], reading: TableReading): Table {
  const { request } = reading;
  const { table: given, value } = measure;
  const shared = measure.isComputed ? [] : [...found, ...measure.evidence, ...tableEvidence(value, reading)];
  const groups = measure.isComputed ? [{ rows: [...given.rows], evidence: [] }] : rowGroups(given, reading);
  const numbers = numbersOf(given, value, reading);
  const all = [...shared, ...groups.flatMap(({ evidence }) => evidence)];
  const isCounts =
    COUNT_COLUMNS.includes(value) ||
    (request.kind === "unknown" &&
      value === "rate" &&
      !measure.isComputed &&
      seemsCounts(given, all, numbers, reading));
  const meanings = groups.map(({ evidence }) =>
    (isCounts ? meaningOfCounts : meaningOfRates)([...evidence, ...shared], numbers, reading),
  );
  const index = given.columns.indexOf(value);
  if (groups.length > 1) checkStatedForAll(groups, meanings, (row) => !parseNumber(row.cells[index]), reading);
  const [meaning] = meanings;
  if (meaning === undefined) return given;
  for (const key of isCounts ? ["unit", "total"] : ["per", "values"]) request.used.add(key);
  if (!isCounts || request.kind !== "population") request.used.add("over");

  const isChance =
    meaning.quantity === "probabilities" || meaning.quantity === "survival" || meaning.quantity === "survivors";
  const positions = (isCounts ? COUNT_COLUMNS : ["low", "high"])
    .map((name) => given.columns.indexOf(name))
    .concat(index);
  const factors = new Map(groups.flatMap(({ rows }, at) => rows.map((row) => [row, meanings[at]] as const)));
  const rows = given.rows.map((row) => {
    const { factor, over } = factors.get(row) as Meaning;
    const yearly = isChance ? 1 : 1 / Number(over);
    if (factor === 1 && yearly === 1) return row;
    return {
      ...row,
      cells: row.cells.map((cell, at) => (positions.includes(at) ? scaled(scaled(cell, factor), yearly) : cell)),
    };
  });
  const name = isCounts ? (COUNT_COLUMNS.includes(value) ? value : "count") : "rate";
  if (name === "count" && value === "rate" && !holdsCounts(request.kind))
    reading.note("the numbers are read as people; `--kind` can say otherwise");
  let table = withoutAgeSubtotals({ ...given, columns: given.columns.with(index, name), rows }, reading);
  table = withoutTotals(table, reading);
  if (meaning.quantity === "shares") checkPercentages(table, name, reading);
  if (isChance) {
    checkOtherColumns(table, reading);
    const isTransitions = table.columns.includes("to") && meaning.quantity === "probabilities";
    if (table.columns.includes("to") && !isTransitions)
      reading.refuse("survivors and their chances do not say where people go", "Give the probability of each move.");
    table = (isTransitions ? ratesFromTransitions : ratesFromProbabilities)(table, meaning, reading);
  }
  const statedPer =
    isCounts || request.options.per !== undefined || !meaning.isScaled ? undefined : Math.round(1 / meaning.factor);
  return {
    ...withoutColumns(
      table,
      [...reading.describing, "ex"].filter((one) => !reading.statesOf(one)),
    ),
    statedPer,
    isSettled: isChance || measure.isComputed,
  };
}
