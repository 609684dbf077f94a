import { parseNumber } from "../../../tables/cells.js";
import { folded, isMissing, matchName, sexWord } from "../../../tables/meaning/words/labels.js";
import { nearest, suggest } from "../../../tables/nearest.js";
import type { Findings } from "../../../tables/problems.js";
import { column, placeOfRow, placeOfTable, type Row, type Table } from "../../../tables/table.js";
import type { Sex } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";

const NEEDED = ["person", "year", "age", "sex", "education", "home", "place"];
export const PANEL_COLUMNS = [...NEEDED, "family", "legal", "spouse", "crossing", "wage", "history", "works"];
export const PANEL_NUMBERS = ["year", "age", "wage"];

const ANSWERS = new Map([
  ...["yes", "y", "true", "1", "1.0"].map((word) => [word, true] as const),
  ...["no", "n", "false", "0", "0.0"].map((word) => [word, false] as const),
]);
const HISTORIES = ["full", "partial"] as const;

/** A row whose every cell makes sense. */
export interface PanelRow {
  readonly line: number;
  readonly id: string;
  readonly year: number;
  readonly age: number;
  readonly sex: Sex;
  readonly education: number;
  readonly home: number;
  readonly family: boolean;
  readonly legal: boolean;
  readonly spouse?: string;
  readonly places: readonly number[];
  /** Whether `place` names a place, and not a country or nothing. */
  readonly isNamed: boolean;
  readonly crossing?: number;
  readonly wage?: number;
  readonly history?: (typeof HISTORIES)[number];
  readonly works?: boolean;
}

function hasItsColumns(table: Table, findings: Findings): boolean {
  const before = findings.errors.length;
  const refuse = (cause: string, fix: string): unknown => findings.errors.push({ ...placeOfTable(table), cause, fix });
  const absent = PANEL_COLUMNS.filter((name) => !table.columns.includes(name));
  const others = table.columns.filter((name) => !PANEL_COLUMNS.includes(name));
  for (const name of others) {
    // A misspelt `legal` must not pass for a panel without legal migrants.
    const meant = name === "" ? undefined : nearest(name, absent);
    if (meant) refuse(`unknown column "${name}"`, `If it means "${meant}", spell it so. Otherwise remove it.`);
  }
  if (others.length > 0) {
    const cause = `these columns are not used: ${others.map((name) => `"${name}"`).join(", ")}`;
    findings.warnings.push({ ...placeOfTable(table), cause, fix: `A panel's are ${PANEL_COLUMNS.join(", ")}.` });
  }
  for (const name of PANEL_COLUMNS.filter((name) => table.columns.indexOf(name) < table.columns.lastIndexOf(name))) {
    refuse(`two columns are called "${name}"`, "Remove one.");
  }
  for (const name of NEEDED.filter((name) => !table.columns.includes(name))) {
    refuse(`the table has no column \`${name}\``, `Add it. A panel needs ${NEEDED.join(", ")}.`);
  }
  return findings.errors.length === before;
}

/** A label's position, whatever its case and accents. A panel repeats few labels many times, so each is sought once. */
function finder(labels: readonly string[]): (text: string) => number {
  const plain = labels.map(folded);
  const known = new Map<string, number>();
  const seek = (text: string): number => {
    const exact = matchName(text, labels);
    if (exact !== undefined) return labels.indexOf(exact);
    const at = plain.indexOf(folded(text));
    return at === plain.lastIndexOf(folded(text)) ? at : -1;
  };
  return (text) => known.get(text) ?? (known.set(text, seek(text)).get(text) as number);
}

/** The rows that make sense, and the people who have any that do not. */
export function readPanelRows(
  table: Table,
  corridor: Corridor,
  findings: Findings,
): { rows: PanelRow[]; spoilt: Set<string> } | undefined {
  if (!hasItsColumns(table, findings)) return undefined;
  const names = corridor.places.map(({ name }) => name);
  const anywhere = [...names.keys()];
  const areas = [
    ...anywhere.map((place) => [place]),
    anywhere.slice(0, corridor.origins),
    anywhere.slice(corridor.origins),
  ];
  const labels = {
    place: [...names, "origin", "abroad"],
    home: names,
    education: corridor.education,
    crossing: corridor.crossings,
    history: HISTORIES,
  };
  const find = Object.fromEntries(Object.entries(labels).map(([name, all]) => [name, finder(all)]));
  const cells = Object.fromEntries(PANEL_COLUMNS.map((name) => [name, column(table, name)]));

  const ids = new Set(table.rows.map(cells.person));
  // pandas writes 7 as 7.0 in a column that has empty cells.
  const personCalled = (text?: string): string | undefined =>
    text && !ids.has(text) ? text.replace(/^(\d+)\.0$/, "$1") : text;

  function read(row: Row): PanelRow {
    const refuse = (cause: string, fix: string): undefined =>
      void findings.errors.push({ ...placeOfRow(table, row), cause, fix });
    const given = (name: string, isNeeded: boolean): string | undefined => {
      const text = cells[name](row);
      if (!isMissing(text) || find[name]?.(text) >= 0) return text;
      return isNeeded ? refuse(`\`${name}\` has no value`, "Fill it in.") : undefined;
    };
    const cell = <T>(
      name: string,
      isNeeded: boolean,
      parse: (text: string) => T | undefined,
      fix: string,
    ): T | undefined => {
      const text = given(name, isNeeded);
      return text === undefined ? undefined : (parse(text) ?? refuse(`\`${name}\` is "${text}"`, fix));
    };
    const whole = (name: string): number | undefined =>
      cell(name, true, (text) => [parseNumber(text)].find(Number.isSafeInteger), "Give a whole number.");
    const answer = (name: string, isNeeded = table.columns.includes(name)): boolean | undefined =>
      cell(name, isNeeded, (text) => ANSWERS.get(text.toLowerCase()), "Write yes or no.");
    const label = (name: keyof typeof labels, isNeeded = false): number | undefined => {
      const text = given(name, isNeeded);
      if (text === undefined) return undefined;
      const at = find[name](text);
      return at >= 0 ? at : refuse(`unknown ${name} "${text}"`, suggest(text, labels[name]));
    };

    const [age, home, place, history] = [whole("age"), label("home", true), label("place"), label("history")];
    const { firstAge, lastAge } = corridor;
    if (age !== undefined && (age < firstAge || age > lastAge)) {
      refuse(`age ${age} is outside the model's ${firstAge} to ${lastAge}`, "Leave out the rows at other ages.");
    }
    if (home !== undefined && isAbroad(corridor, home)) {
      refuse(`the home "${names[home]}" is abroad`, "Give the place of birth in the country of origin.");
    }
    const sex = (text: string): string | undefined => [sexWord(text)].find((word) => word !== "all");
    return {
      line: row.line,
      id: given("person", true),
      year: whole("year"),
      age,
      sex: cell("sex", true, sex, "Write male or female."),
      education: label("education", true),
      home,
      family: answer("family") ?? false,
      legal: answer("legal") ?? false,
      spouse: personCalled(given("spouse", false)),
      places: place === undefined ? anywhere : areas[place],
      isNamed: place !== undefined && place < names.length,
      crossing: label("crossing"),
      wage: cell("wage", false, parseNumber, "Give a number, such as 7.5, or leave it empty."),
      history: history === undefined ? undefined : HISTORIES[history],
      works: answer("works", false),
    } as PanelRow;
  }

  const rows: PanelRow[] = [];
  const spoilt = new Set<string>();
  for (const row of table.rows) {
    const before = findings.errors.length;
    const parsed = read(row);
    if (findings.errors.length === before) rows.push(parsed);
    else spoilt.add(parsed.id);
  }
  return { rows, spoilt };
}
