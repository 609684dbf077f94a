// Checks the key `tables`.

import { type Formula, readsOf } from "../../../../engine/formulas/formula.js";
import { Checker } from "../../../../formulas/check.js";
import { SELF } from "../../../../formulas/names.js";
import { EVENT, type NamedEvents } from "../../../../processes/event-words.js";
import type { Process } from "../../../../processes/user/types.js";
import type { InputReader } from "../../../../tables/read-source.js";
import type { KeyPath } from "../../../../tables/source-schema.js";
import type { Inputs } from "../../inputs.js";
import { type DeclaredTable, readsAge } from "../../own-tables/declared.js";
import { TOTAL } from "../../own-tables/rows.js";
import { linksLives } from "../footprint.js";
import type { FormulaReader } from "../formulas.js";
import { kinDoubts } from "./doubts.js";
import { eventsOf } from "./events.js";
import { itemsOf, readGrouping } from "./groupings.js";
import { MeasureReader, type TableContext } from "./measures.js";
import { scopeWithin } from "./scopes.js";
import { MAX_BY, type TableSettings, tablesSettings } from "./settings.js";

const FILE_NAME = /^[a-z][\w-]{0,63}$/i;
/** Windows has no file of these names. */
const DEVICES = /^(con|prn|aux|nul|com\d|lpt\d)$/i;
const COLUMN_NAME = /^\p{L}[\p{L}\p{M}\p{N}_-]{0,63}$/u;

type Refuse = (path: KeyPath, cause: string, fix: string) => void;

function checkFileNames(names: readonly string[], refuse: Refuse): void {
  for (const [at, name] of names.entries()) {
    const twin = names.slice(0, at).find((other) => other.toLowerCase() === name.toLowerCase());
    if (!FILE_NAME.test(name) || DEVICES.test(name)) {
      const fix =
        "Use up to 64 letters, digits, - and _, starting with a letter, and no name of a device such as `aux`.";
      refuse([name], `the table's name ${JSON.stringify(name)} cannot name a file everywhere`, fix);
    } else if (twin)
      refuse([name], `the tables "${twin}" and "${name}" would share a file on some disks`, "Rename one.");
  }
}

function checkColumns(columns: readonly { name: string; path: KeyPath; isNamed: boolean }[], refuse: Refuse): void {
  for (const [at, { name, path, isNamed }] of columns.entries()) {
    const rename = path[1] === "by" && !isNamed ? `Give the column a name, as in { group: "${name}" }.` : "Rename it.";
    if (isNamed && !COLUMN_NAME.test(name)) {
      const fix = "Use up to 64 letters, digits, - and _, starting with a letter.";
      refuse(path, `${JSON.stringify(name)} cannot name a column`, fix);
    } else if (columns.findIndex((other) => other.name === name) < at) {
      refuse(path, `the table has two columns named "${name}"`, rename);
    }
  }
}

/** Reports what would make the table's figures mean something other than they seem to. */
function checkMeaning({ name, by, where, totals, figures }: DeclaredTable, refuse: Refuse): void {
  const cutByAge = by.find(({ key }) => readsAge(key));
  if (cutByAge && !totals && figures.some(({ is }) => is !== "sum")) {
    const cause = `tfr(), e0() and expectancy() sum over ages, and "${cutByAge.name}" cuts the table by age`;
    refuse([name, "by"], cause, "Move them to a table of their own, or add `totals: true` to have them for all ages.");
  }
  const placing = [...by.map(({ key }) => key), ...(where ? [where.formula] : [])].flatMap(readsOf);
  const isByBirths = placing.some(
    (one) => one.who === SELF && one.what === "count" && ["parity", "children"].includes(one.name as string),
  );
  if (isByBirths && figures.some(({ is }) => is === "tfr")) {
    const cause = "tfr() would follow a woman who never leaves her row, and a birth moves her to another";
    refuse(
      [name],
      cause,
      "For the TFR by birth order, use a table that does not read parity, with tfr(parity == 0) for first births.",
    );
  }
  const clash = totals && by.find(({ labels }) => labels?.includes(TOTAL));
  if (clash) {
    const cause = `"${TOTAL}" is a value of ${clash.name}, and would also label its totals`;
    refuse([name, "totals"], cause, "Rename the state, or leave out `totals`.");
  }
}

const formulasOf = ({ by, where, sums }: DeclaredTable): Formula[] => [
  ...by.flatMap(({ key, value }) => [key, value.formula]),
  ...(where ? [where.formula] : []),
  ...sums.map(({ x }) => x.formula),
];

function loadTable(
  name: string,
  settings: TableSettings,
  context: TableContext,
  reader: InputReader,
  refuse: Refuse,
): DeclaredTable {
  const { formulas, inputs } = context;
  const placeOf = (...path: KeyPath): DeclaredTable["place"] => reader.place(["tables", name, ...path]);
  const measureReader = new MeasureReader(context);
  const measures = Object.entries(settings.measures).flatMap(
    ([measure, text]) => measureReader.read(measure, String(text), placeOf("measures", measure)) ?? [],
  );
  const { sums, figures } = measureReader;
  const scope = scopeWithin(sums, formulas.scope, inputs);
  const items = (settings.by ?? []).flatMap((given, at) => itemsOf(given, scope).map((item) => ({ ...item, at })));
  if (items.length > MAX_BY) refuse([name, "by"], `\`by\` has more than ${MAX_BY} items`, "Make two tables of it.");
  checkColumns(
    [
      ...items.map((item) => ({ ...item, path: [name, "by", item.at] })),
      ...Object.keys(settings.measures).map((key) => ({ name: key, path: [name, "measures", key], isNamed: true })),
    ],
    refuse,
  );
  const table = { name, place: placeOf(), by: [], totals: settings.totals ?? false, sums, figures, measures };
  // What `by` and `where` may read depends on the measures.
  if (measures.length < Object.keys(settings.measures).length) return table;
  if (sums.length === 0) {
    refuse([name, "measures"], `no measure of the table "${name}" sums anything`, "Use a sum, such as people().");
  }
  const by = items.flatMap((item) => readGrouping(item, placeOf("by", item.at), scope, formulas) ?? []);
  const [text, place] = [String(settings.where), placeOf("where")];
  const where =
    settings.where === undefined
      ? undefined
      : formulas.attempt(text, place, (syntax) => {
          const checker = new Checker(scope);
          return { text, place, formula: checker.test(syntax), names: [...checker.names.values()] };
        });
  return { ...table, by, ...(where && { where }) };
}

/**
 * The inputs with the scenario's tables, if it has any. The rest of the scenario must be sound, since a table may name
 * any event that its processes have.
 */
export function withTables(
  inputs: Inputs,
  given: unknown,
  formulas: FormulaReader,
  reader: InputReader,
  processes: readonly Process[],
): Inputs {
  const all = Object.entries(tablesSettings.optional().parse(given) ?? {});
  if (all.length === 0) return inputs;
  const refuse: Refuse = (path, cause, fix) =>
    void reader.findings.errors.push({ ...reader.place(["tables", ...path]), cause, fix });
  let events: Map<string, NamedEvents> | undefined;
  const context = { inputs, formulas, events: () => (events ??= eventsOf(inputs, processes)) };
  checkFileNames(
    all.map(([name]) => name),
    refuse,
  );
  const tables = all.map(([name, settings]) => loadTable(name, settings, context, reader, refuse));
  for (const table of tables) {
    checkMeaning(table, refuse);
    reader.findings.warnings.push(...kinDoubts(table, formulasOf(table).flatMap(readsOf), inputs));
    for (const read of formulasOf(table).flatMap(readsOf)) if (read.who !== EVENT) formulas.noteReads(read, "watching");
  }
  const tabulated = { ...inputs, tables, ...(formulas.reads && { formulaReads: formulas.reads }) };
  if (linksLives(tabulated, processes) && !linksLives(inputs, processes)) {
    const cause = "a table reads other people, so everyone is held in memory, on one thread, and founders get parents";
    reader.findings.notes.push({ ...reader.place(["tables"]), cause });
  }
  return tabulated;
}
