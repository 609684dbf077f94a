import { condense } from "../../../tables/condense.js";
import { type Findings, InputError } from "../../../tables/problems.js";
import { fileRequest } from "../../../tables/read-file.js";
import { readTable } from "../../../tables/read-table.js";
import { placeOfTable, type Table } from "../../../tables/table.js";
import { withLikeSpouse } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";
import { checkMoves, type Refuse } from "./impossible-moves.js";
import type { History, Observed, Sighting } from "./panel.js";
import { PANEL_COLUMNS, PANEL_NUMBERS, type PanelRow, readPanelRows } from "./panel-rows.js";

const TRAITS = ["sex", "education", "home", "family", "history", "works"] as const;

/** Someone's rows in order of year, without those that contradict an earlier one. */
function consistent(all: readonly PanelRow[], refuse: Refuse, missing: Refuse): PanelRow[] {
  const rows: PanelRow[] = [];
  const traits = new Map<string, PanelRow>();
  for (const row of [...all].sort((a, b) => a.year - b.year)) {
    const { id, line, year } = row;
    const last = rows.at(-1);
    if (last?.year === year) {
      refuse(line, `"${id}" has a second row for ${year}, after line ${last.line}`, "Keep one row a person and year.");
      continue;
    }
    if (last && year - row.age !== last.year - last.age) {
      const cause = `"${id}" is ${row.age} in ${year}, but ${last.age} in ${last.year} (line ${last.line})`;
      refuse(line, cause, "Give the year less the year of birth.");
      continue;
    }
    for (const trait of TRAITS.filter((trait) => row[trait] !== undefined)) {
      const earlier = traits.get(trait) ?? row;
      traits.set(trait, row);
      if (earlier[trait] === row[trait]) continue;
      const fix = "The model holds it fixed: give one value in all of a person's rows.";
      refuse(line, `the \`${trait}\` of "${id}" is not as on line ${earlier.line}`, fix);
    }
    if (last?.legal && !row.legal) {
      const fix = "In the model it lasts: correct `legal`, or end the history before this year.";
      refuse(line, `"${id}" loses the legal status of line ${last.line}`, fix);
    } else if (last?.spouse !== undefined && last.spouse !== row.spouse) {
      const fix = "In the model a marriage lasts: correct `spouse`, or end the history before this year.";
      refuse(line, `"${id}" is no longer married to "${last.spouse}", as on line ${last.line}`, fix);
    } else if (last && year > last.year + 1 && (last.legal !== row.legal || last.spouse !== row.spouse)) {
      const cause = `the \`${last.legal === row.legal ? "spouse" : "legal"}\` of "${id}" changes in years that have no row`;
      missing(line, cause, `Add rows after ${last.year} that show when. Their \`place\` may be empty.`);
    }
    rows.push(row);
  }
  return rows;
}

function sightingOf(corridor: Corridor, row: PanelRow, isFirst: boolean, refuse: Refuse): Sighting {
  const { line, legal, crossing, wage } = row;
  const seen = { line, legal, married: row.spouse !== undefined, places: row.places };
  const abroad = row.places.filter((place) => isAbroad(corridor, place));
  const isWaged = wage !== undefined && abroad.length === row.places.length;
  if (wage !== undefined && !isWaged) {
    refuse(
      line,
      "there is a wage, but `place` is not abroad",
      "Only wages abroad are modelled: leave the others empty.",
    );
  }
  if (crossing !== undefined && (legal || abroad.length === 0)) {
    const cause = `there is a crossing, but ${legal ? "the person has legal status" : "`place` is not abroad"}`;
    refuse(line, cause, "Give `crossing` only in the year of an unauthorised entry.");
  }
  // How someone reached their first place is given, like the place itself.
  const crosses = crossing !== undefined && abroad.length > 0 && !isFirst;
  return { ...seen, ...(isWaged && { wage }), ...(crosses && { crossing, places: abroad }) };
}

function historyOf(corridor: Corridor, rows: readonly PanelRow[], refuse: Refuse): History {
  const [{ id, year: firstYear, age, sex, education, home, family }] = rows;
  const anywhere = [...corridor.places.keys()];
  const years: Sighting[] = [];
  for (const row of rows) {
    const seen = sightingOf(corridor, row, years.length === 0, refuse);
    const gap = { line: row.line, legal: seen.legal, married: seen.married, places: anywhere };
    while (firstYear + years.length < row.year) years.push(gap);
    years.push(seen);
  }
  const [waged, idle] = [rows.find(({ wage }) => wage !== undefined), rows.find(({ works }) => works === false)];
  if (idle && sex === "male")
    refuse(idle.line, "a man does not work", "In the model every man does: leave `works` empty.");
  else if (idle && waged)
    refuse(idle.line, `"${id}" does not work, but has a wage on line ${waged.line}`, "Correct one of them.");
  const works = waged ? true : rows.find(({ works }) => works !== undefined)?.works;
  return { id, person: { sex, born: firstYear - age, education, home, familyAbroad: family }, firstYear, years, works };
}

/** Whether someone's spouse bears out their marriage, year for year. */
function isBorneOut(rows: readonly PanelRow[], theirs: readonly PanelRow[] | undefined, refuse: Refuse): boolean {
  const married = rows.filter(({ spouse }) => spouse !== undefined);
  const [{ id, line, sex, spouse }] = married;
  const fail = (at: number, cause: string, fix: string): false => {
    refuse(at, cause, fix);
    return false;
  };
  if (!theirs)
    return fail(
      line,
      `the spouse "${spouse}" is not in the panel`,
      "Add their rows, in which `place` may be empty after the first.",
    );
  if (theirs[0].sex === sex) {
    return fail(
      line,
      `"${id}" and the spouse "${spouse}" are both ${sex}`,
      "The model's couples are a man and a woman: correct `sex` or `spouse`.",
    );
  }
  const partial = rows.find(({ history }) => history === "partial");
  if (partial)
    return fail(partial.line, `"${id}" has a spouse and a partial history`, "Write `full` for those who marry.");
  const years = theirs.filter((row) => row.spouse === id).map(({ year }) => year);
  const lone = married.find(({ year }) => !(year >= years[0] && year <= years[years.length - 1]));
  if (!lone) return true;
  const fix = "Give both spouses a row for each year of the marriage, each naming the other. `place` may be empty.";
  return fail(lone.line, `the spouse "${spouse}" has no row that names "${id}" in ${lone.year}`, fix);
}

/** A table's households. Throws one InputError with every problem found, those already in `findings` too. */
export function panelOf(table: Table, corridor: Corridor, findings: Findings): Observed[] {
  const refuse: Refuse = (line, cause, fix) => findings.errors.push({ file: table.file, line, cause, fix });
  const { rows, spoilt } = readPanelRows(table, corridor, findings) ?? { rows: [], spoilt: new Set<string>() };
  const people = new Map<string, PanelRow[]>();
  for (const row of rows) if (!people.get(row.id)?.push(row)) people.set(row.id, [row]);

  // Where a row could not be read, what seems to be missing may not be.
  const missingFor = (id: string): Refuse => (table.partial || spoilt.has(id) ? () => {} : refuse);
  const histories = new Map<string, History>();
  for (const [id, own] of people) {
    const kept = consistent(own, refuse, missingFor(id));
    people.set(id, kept);
    histories.set(id, historyOf(corridor, kept, refuse));
    const [{ line, isNamed }] = kept;
    const fix = "A history starts from a known place: give it, or start later.";
    if (!isNamed) missingFor(id)(line, `the first row of "${id}" names no place`, fix);
    if (kept.length < own.length) spoilt.add(id);
  }

  const hasMarriages = rows.some(({ spouse }) => spouse !== undefined);
  const panel: Observed[] = [];
  for (const [id, own] of people) {
    const history = histories.get(id) as History;
    const { person } = history;
    const spouse = own.find((row) => row.spouse !== undefined)?.spouse;
    if (spouse !== undefined && isBorneOut(own, people.get(spouse), missingFor(spouse))) {
      const wife = histories.get(spouse) as History;
      if (person.sex === "male")
        panel.push({ household: { male: person, female: wife.person }, histories: [history, wife] });
      continue;
    }
    const kind = own.find((row) => row.history)?.history ?? (hasMarriages ? "full" : "partial");
    panel.push({
      household: kind === "full" ? withLikeSpouse(person) : { [person.sex]: person },
      histories: [history],
    });
  }
  for (const { histories } of panel) checkMoves(corridor, histories, refuse);

  const all = [...histories.values()];
  if (findings.errors.length === 0 && all.every(({ years }) => years.length === 1 && years[0].wage === undefined)) {
    findings.errors.push({
      ...placeOfTable(table),
      cause: "nobody is seen in two years",
      fix: "Give a row for each person and year.",
    });
  }
  if (findings.errors.length > 0) throw new InputError(condense(findings.errors));
  const late = all.filter(
    ({ person, firstYear, years }) => years.length > 1 && firstYear > person.born + corridor.firstAge,
  );
  if (late.length > 0) {
    findings.warnings.push({
      file: table.file,
      line: late[0].years[0].line,
      cause: `${late.length} of ${all.length} histories start after age ${corridor.firstAge}. Where people are by then depends on their type, which the likelihood ignores, so the estimates may be biased`,
      fix: `Start each history at ${corridor.firstAge}. The places after that row may be empty.`,
    });
  }
  return panel;
}

export async function readPanel(path: string, corridor: Corridor, findings: Findings): Promise<Observed[]> {
  const headings = { columns: PANEL_COLUMNS, numeric: PANEL_NUMBERS };
  const table = await readTable(fileRequest(path, { kind: "unknown", headings }, {}, findings), findings);
  if (!table) throw new InputError(condense(findings.errors));
  return panelOf(table, corridor, findings);
}
