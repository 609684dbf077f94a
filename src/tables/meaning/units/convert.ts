// Applies what has been decided: from the file's numbers to events a person-year, or to people.

import { sumOf } from "../../../engine/collections.js";
import { causesMeet } from "../../causes.js";
import { brief, parseNumber } from "../../cells.js";
import { holdsFlows } from "../../request.js";
import { withoutColumns } from "../../reshape.js";
import { column, type Row, type Table, yamlWord } from "../../table.js";
import { csvNumber } from "../../write/write-csv.js";
import { withoutAgeSubtotals } from "../cells/age-subtotals.js";
import { scaled } from "../cells/numbers.js";
import { withoutTotals } from "../cells/totals.js";
import { chosenColumns } from "../columns/chosen-rows.js";
import { distinctCells, follows } from "../columns/name-columns.js";
import { isOurs } from "../columns/side-columns.js";
import { ratesFromProbabilities } from "../probabilities/life-table-rates.js";
import { ratesFromTransitions } from "../probabilities/transition-probabilities.js";
import { casesOf, keyColumns, schedulesOf, widthOf } from "../schedules.js";
import type { TableReading } from "../table-reading.js";
import { COUNT_COLUMNS, isAnyValue } from "../words/measure-names.js";
import { computedMeaning, type Meaning, meaningOfCounts, meaningOfRates } from "./decide.js";
import { type Evidence, type RowGroup, rowGroups, tableEvidence } from "./evidence.js";
import type { Measure } from "./measures.js";
import type { Numbers } from "./settle.js";

function numbersOf(table: Table, value: string, reading: TableReading): Numbers {
  const cell = column(table, value);
  const values = table.rows.flatMap((row) => parseNumber(cell(row)) ?? []);
  const keys = keyColumns(table, reading.describing).filter((key) => isOurs(key, reading));
  const widthsOf = (clock: "age" | "duration"): number[] =>
    table.columns.includes(clock) ? schedulesOf(table, keys, clock).flat().map(widthOf).filter(Number.isFinite) : [];
  return {
    largest: values.reduce((most, one) => Math.max(most, Math.abs(one)), 0),
    areWhole: values.every(Number.isInteger),
    ageWidths: () => widthsOf("age"),
    haveOtherGroups: () =>
      distinctCells(table, "year").some((year) => /^\d{4}-\d{4}$/.test(year)) ||
      widthsOf("duration").some((width) => width !== 1),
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
  const formatted = groups.find(({ evidence }) => evidence[0]?.origin === "cell");
  if (formatted && plain >= 0 && reading.frame.sheet !== undefined && meanings[plain].factor !== 1) {
    const cause = `other cells are formatted with their unit, and that of line ${groups[plain].rows[0].line} is not`;
    reading.refuse(cause, "Give every cell of the column the same format.", groups[plain].rows[0]);
  }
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

function warnIfPercentages(table: Table, value: string, reading: TableReading): void {
  const cell = column(table, value);
  const sum = sumOf(table.rows, (row) => parseNumber(cell(row)) ?? 0);
  if (reading.request.options.unit !== undefined || reading.frame.isInPlace || Math.abs(sum - 100) > 0.5) return;
  const fix =
    "If they are percentages, give the people that they are of, as in `total: 5000000`. If not, add `unit: 1`.";
  reading.warn("these counts have decimals and add up to 100, as percentages do, and are read as people", fix);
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

const isChance = ({ quantity }: Meaning): boolean =>
  quantity === "probabilities" || quantity === "survival" || quantity === "survivors";

/** Multiplies each group's numbers by its factor, and turns rates and counts a month into those a year. */
function rescaled(
  table: Table,
  names: readonly string[],
  groups: readonly RowGroup[],
  meanings: readonly Meaning[],
): Table {
  if (meanings.every(({ factor, over }) => factor === 1 && over === 1)) return table;
  const positions = names.map((name) => table.columns.indexOf(name));
  const meaningOf = new Map(groups.flatMap(({ rows }, at) => rows.map((row) => [row, meanings[at]] as const)));
  const rows = table.rows.map((row) => {
    const meaning = meaningOf.get(row) as Meaning;
    const yearly = isChance(meaning) ? 1 : 1 / Number(meaning.over);
    if (meaning.factor === 1 && yearly === 1) return row;
    const convert = (cell: string): string => {
      const plain = scaled(cell, meaning.factor);
      return yearly === 1 || parseNumber(plain) === undefined ? plain : csvNumber(Number(plain) * yearly);
    };
    return { ...row, cells: row.cells.map((cell, at) => (positions.includes(at) ? convert(cell) : cell)) };
  });
  return { ...table, rows };
}

function asRates(table: Table, meaning: Meaning, reading: TableReading): Table {
  const written = table.rows.find(({ formula }) => formula !== undefined);
  const fix = "Give it in a table of rates. For a yearly probability p, the rate is -log(1 - p).";
  if (written)
    reading.refuse("a formula can only be a rate, and this table holds probabilities or survivors", fix, written);
  if (
    table.columns.includes("after") &&
    !isOurs("after", reading) &&
    !chosenColumns(table, reading).includes("after")
  ) {
    reading.refuse(
      "a table of probabilities cannot have `after`",
      "List those rows as a source of their own, beside it.",
    );
  }
  const hasCauses = chosenColumns(table, reading).includes("cause")
    ? causesMeet(table, reading.describing)
    : distinctCells(table, "cause").length > 1;
  if (hasCauses && reading.request.rules.takesCauses) {
    reading.refuse(
      "the chance of dying of one cause depends on the other causes, so it does not give that cause's rate",
      "Give rates: each cause's deaths over the person-years. Or choose the total, with `where: { cause: … }`.",
    );
  }
  checkOtherColumns(table, reading);
  if (!table.columns.includes("to")) return ratesFromProbabilities(table, meaning, reading);
  if (meaning.quantity === "probabilities") return ratesFromTransitions(table, meaning, reading);
  return reading.refuse("survivors and their chances do not say where people go", "Give the probability of each move.");
}

/** The table with its measure in our units, as `rate` or a count, and without totals or the columns that describe it. */
export function inOurUnits({ table: given, value, evidence, isComputed }: Measure, reading: TableReading): Table {
  const { kind, options, used } = reading.request;
  const shared = isComputed ? [] : [...evidence, ...tableEvidence(value, reading)];
  const groups = isComputed ? [{ rows: [...given.rows], evidence: [] }] : rowGroups(given, reading);
  if (groups.length === 0) return given;
  const numbers = numbersOf(given, value, reading);
  const isGuessed =
    kind === "unknown" &&
    value === "rate" &&
    !isComputed &&
    seemsCounts(given, [...shared, ...groups[0].evidence], numbers, reading);
  if (isGuessed) reading.note("the numbers are read as people; `--kind` can say otherwise");
  const isCounts = isGuessed || COUNT_COLUMNS.includes(value);

  const decide = isCounts ? meaningOfCounts : meaningOfRates;
  const meanings = groups.map((group) =>
    isComputed ? computedMeaning(reading) : decide([...group.evidence, ...shared], numbers, reading),
  );
  const [meaning] = meanings;
  const cell = column(given, value);
  if (groups.length > 1) checkStatedForAll(groups, meanings, (row) => !parseNumber(cell(row)), reading);
  for (const key of isCounts ? ["unit", "total"] : ["per", "values"]) used.add(key);
  if (!isCounts || holdsFlows(kind)) used.add("over");

  const name = isGuessed ? "count" : isCounts ? value : "rate";
  let table = rescaled(given, [value, ...(isCounts ? COUNT_COLUMNS : ["low", "high"])], groups, meanings);
  table = { ...table, columns: table.columns.with(table.columns.indexOf(value), name) };
  table = withoutTotals(withoutAgeSubtotals(table, reading), reading);
  if (meaning.quantity === "shares") checkPercentages(table, name, reading);
  else if (isCounts && meaning.factor === 1 && !numbers.areWhole) warnIfPercentages(table, name, reading);
  if (isChance(meaning)) table = asRates(table, meaning, reading);
  return {
    ...withoutColumns(table, [...reading.describing, ...(reading.statesOf("ex") ? [] : ["ex"])]),
    statedPer: isCounts || options.per !== undefined ? undefined : Math.round(1 / meaning.factor),
    isSettled: isChance(meaning) || isComputed,
  };
}
