// The columns of a download that are neither keys nor numbers: codes, places, units, indicators and notes.
import { UNNAMED } from "../../frame/unnamed-columns.js";
import { mapColumn, withoutColumns } from "../../reshape.js";
import { column, type Table } from "../../table.js";
import type { TableReading } from "../table-reading.js";
import { keysIn } from "../words/heading-keys.js";
import { headingKey } from "../words/headings.js";
import { hintsIn, withoutUnits } from "../words/hints.js";
import { isTotal } from "../words/labels.js";
import { isAnyValue, ratioPart, VALUE_COLUMNS } from "../words/measure-names.js";
import { chosenColumns, withChosenRows } from "./chosen-rows.js";
import { distinctCells, follows } from "./name-columns.js";

export const NOTES =
  /^(remarks?|(foot)?notes?|comments?|remarques?|anmerkung(en)?|bemerkung(en)?|notas?|observaciones)$/;
const INDICATOR =
  /^(indicator|indicateur|indicador|indikator|measure|mesure|element|characteristics|statistics?|variable|metric|series|function|funcion(es)?|concepto|gho|valuevariable)(name|label|display)?$/;
export const UNIT =
  /^(units?(ofmeasure|measure|multiplier)?|uom|unitmult|scalarfactor|valueunit|unite|einheit|unidad(es)?|freq(uency)?)$/;
export const PLACE =
  /^(entity|geo(graphy)?|location|(ref)?area|country|nation|pays|land|pais|entidad|name|code|iso\d?)(name|code)?$/;
/** What publishers add for their own use. */
const BOOKKEEPING =
  /^(dguid|uomid|scalarid|vector|coordinate|terminated|decimals|dataflow|structure(id|name)?|action|lastupdate|obs(flag|status|comment)|confstatus|renglon|agegrpspan|ageend|valueq|valuevariablecode|\d*(statistik|statistics|zeit|time|merkmal|variable)(code|label)|\d+(auspraegung|variableattribute)code)$/;
const BIRTH_YEAR = /^(yearofbirth|birthyear|anneedenaissance|geburtsjahr|anodenacimiento)$/;
const OURS =
  /^(sex|age|year|duration|parity|children|wives|apart|yearsAbroad|from|to|occurrences|exposure|low|high|ex)$/;

export function isOurs(name: string, reading: TableReading): boolean {
  return (
    OURS.test(name) ||
    VALUE_COLUMNS.includes(name) ||
    reading.statesOf(name) !== undefined ||
    reading.request.attributes?.includes(name) === true
  );
}

/** A unit in a spare cell of the header, with nothing below it, is a title of the table. */
export function withoutUnitHeadings(table: Table, reading: TableReading): Table {
  const units = table.columns.filter(
    (name) =>
      !reading.given.has(name) &&
      hintsIn(name).some(({ facet }) => facet !== "quantity") &&
      !/\p{L}/u.test(withoutUnits(name).replace(/^\W*(units?|unite|einheit|unidad(es)?)\b/, "")) &&
      distinctCells(table, name).join() === "",
  );
  reading.titles.push(...units.map((name) => ({ line: table.line ?? 1, cells: [name] })));
  return withoutColumns(table, units);
}

/** Of a life table in long form, the rows of the one measure that gives its rates most directly. */
function withBestMeasure(table: Table, name: string, reading: TableReading): Table {
  const labels = distinctCells(table, name);
  const holding = (quantity: string): string[] =>
    labels.filter((label) => {
      const said = hintsIn(label).filter(({ facet, value }) => facet === "quantity" && value !== "counts");
      return (
        said.length > 0 &&
        said.every(({ value }) => value === quantity) &&
        !/error|infant|crude|bruta|total/i.test(label)
      );
    });
  const [best] = [holding("rates"), holding("probabilities")].filter((found) => found.length > 0);
  if (best?.length !== 1 || !/[mq] ?\(?x|death|dying|mortal|sterbe/i.test(best[0])) return table;
  reading.note(`of the ${labels.length} values of "${name}", "${best[0]}" is read`);
  reading.hasSeveralMeasures = true;
  const cell = column(table, name);
  return { ...table, rows: table.rows.filter((row) => cell(row) === best[0]) };
}

/** Labels such as "Age-specific fertility rate, females 15 to 19 years" give the ages. Rows with none are summaries. */
function withAgesFrom(table: Table, name: string, reading: TableReading): Table {
  const parsed = new Map(
    distinctCells(table, name).map((label) => [label, keysIn(label, { initials: false, bareNumbers: false })]),
  );
  const aged = [...parsed.values()].filter(({ keys }) => keys.clock !== undefined);
  const sexes = new Set<string | undefined>(aged.map(({ keys }) => keys.sex));
  if (aged.length < 3 || new Set(aged.map(({ rest }) => rest)).size > 1 || sexes.size > 1) return table;
  if (!sexes.has(undefined) && reading.request.kind !== "birth" && !/fertility/i.test(aged[0].rest)) return table;
  const cell = column(table, name);
  reading.note(`the ages are read from "${name}", and its rows with no age are left out`);
  const rows = table.rows.flatMap((row) => {
    const age = parsed.get(cell(row))?.keys.clock;
    return age === undefined ? [] : { ...row, cells: [...row.cells, age] };
  });
  return mapColumn({ ...table, columns: [...table.columns, "age"], rows }, name, () => aged[0].rest);
}

/** Whether a column is the code of another, as "Sex Code" is of "Sex". */
function isCodeOfAnother(table: Table, name: string, reading: TableReading): boolean {
  const stem = /^(.+)(code|id)$/.exec(headingKey(name))?.[1];
  const other = table.columns.find((one) => one !== name && headingKey(reading.wordsFor(one)[0] ?? "") === stem);
  return other !== undefined && follows(table, name, [other]);
}

/** CDC WONDER marks its totals in the notes, and leaves their keys empty. */
function withoutNotedTotals(table: Table, notes: string, reading: TableReading): Table {
  const cell = column(table, notes);
  const keys = ["age", "sex", "year"].filter((name) => table.columns.includes(name)).map((name) => column(table, name));
  const rows = table.rows.filter((row) => !(isTotal(cell(row)) && keys.some((key) => key(row) === "")));
  if (rows.length < table.rows.length) reading.note(`rows with "Total" under "${notes}" are left out`);
  return { ...table, rows };
}

/** Spain's INE heads its column of values "Total". */
function withTotalAsValue(table: Table, others: readonly string[], reading: TableReading): Table {
  const hasValues =
    VALUE_COLUMNS.some((name) => table.columns.includes(name)) || others.some((name) => ratioPart(name) === "events");
  const total = table.columns.findIndex((name) => others.includes(name) && headingKey(name) === "total");
  if (hasValues || total < 0) return table;
  const value = reading.nameOf("value") ?? "rate";
  reading.headings.set(value, []);
  return { ...table, columns: table.columns.with(total, value) };
}

/** Whether a column is bookkeeping, repeats another, or has one cell throughout that narrows nothing. */
function saysNothing(table: Table, name: string, reading: TableReading): boolean {
  const key = headingKey(name);
  const isStatCan = table.columns.some((other) => /^(dguid|vector)$/i.test(other));
  if (BOOKKEEPING.test(key) || (isStatCan && /^(status|symbol)$/.test(key)) || isCodeOfAnother(table, name, reading))
    return true;
  if (BIRTH_YEAR.test(key)) return table.columns.includes("age") && follows(table, name, ["age", "year"]);
  const [cell = "", another] = distinctCells(table, name);
  if (another !== undefined || ratioPart(name) || isAnyValue(name) || UNIT.test(key) || INDICATOR.test(key))
    return false;
  const isPlace = PLACE.test(key)
    ? !/^(home|abroad)$/i.test(cell)
    : UNNAMED.test(name) &&
      /\p{L}{3}/u.test(cell) &&
      hintsIn(cell).length === 0 &&
      !reading.request.dimensions.some(({ values }) => values.includes(cell));
  return cell === "" || isPlace || isTotal(cell) || /^all \p{L}+$/iu.test(cell) || /auspraegung|attribute/.test(key);
}

/**
 * Applies `where`, leaves out the columns that say nothing, and marks as `describing` those that say what the numbers
 * are. Any other column stays, to be a dimension or to be refused.
 */
export function withoutSideColumns(whole: Table, reading: TableReading): Table {
  const { kind } = reading.request;
  const chosen = chosenColumns(whole, reading);
  const others = whole.columns.filter(
    (name) => !isOurs(name, reading) && !chosen.includes(name) && !reading.describing.has(name),
  );
  const notes = others.filter((name) => NOTES.test(headingKey(name)));
  for (const name of notes) reading.describing.add(name);
  let table = withChosenRows(whole, reading);
  if (reading.frame.isInPlace) return table;
  for (const name of notes) table = withoutNotedTotals(table, name, reading);

  const indicator = others.find((name) => INDICATOR.test(headingKey(name)) && distinctCells(table, name).length > 1);
  if (indicator && !table.columns.includes("age")) table = withAgesFrom(table, indicator, reading);
  else if (indicator && (kind === "death" || kind === "unknown")) table = withBestMeasure(table, indicator, reading);

  table = withTotalAsValue(table, others, reading);
  const left = others.filter((name) => !notes.includes(name) && table.columns.includes(name));
  const spare = left.filter((name) => saysNothing(table, name, reading));
  for (const name of left.filter((name) => !spare.includes(name))) {
    const [key, cells] = [headingKey(name), distinctCells(table, name)];
    const isUnit =
      UNIT.test(key) && (cells.length === 1 || cells.some((cell) => cell === "" || hintsIn(cell).length > 0));
    // A column that `where` has left with one value, such as a place's code, goes with that choice.
    const isChosenToo = (): boolean =>
      chosen.length > 0 &&
      table.rows.length > 1 &&
      distinctCells(whole, name).length > 1 &&
      follows(whole, name, chosen);
    if (isUnit || (cells.length === 1 && !ratioPart(name) && (INDICATOR.test(key) || isChosenToo())))
      reading.describing.add(name);
  }
  for (const name of others.filter((name) => spare.includes(name) || reading.describing.has(name))) {
    const [cell, another] = distinctCells(table, name);
    reading.note(
      `the column "${name}"${cell && another === undefined ? `, which is "${cell}" throughout,` : ""} is left out`,
    );
  }
  return withoutColumns(table, spare);
}
