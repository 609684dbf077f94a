import { addDestination, type EpisodeSink, type EventHistories, INSTANT } from "../../../rates/estimation/episodes.js";
import { isMoment, parseNumber } from "../../../tables/cells.js";
import { suggest } from "../../../tables/nearest.js";
import { type Findings, InputError } from "../../../tables/problems.js";
import { checkColumns, column, placeOfRow, type Row } from "../../../tables/table.js";
import { AS_WRITTEN, type RunHistories } from "../../saved-run.js";

const PEOPLE = ["person", "sex", "born", "entered", "left", "reason", "mother", "father", "spouse"];
const EVENTS = ["person", "time", "event", "from", "to"];
/** Times are written with six decimals. */
const ROUNDING = 1e-5;
const ALIVE = "alive";
/** What stands under `to` for the events that change no dimension. */
const OUTCOMES = new Map([
  ["death", "dead"],
  ["birth", "birth"],
  ["emigration", "emigrated"],
]);

function checkRun({ people, events }: RunHistories, findings: Findings): void {
  for (const [table, needed, times] of [
    [people, PEOPLE, ["born", "entered", "left"]],
    [events, EVENTS, ["time"]],
  ] as const) {
    if (
      !checkColumns(
        table,
        table.columns,
        needed.map((name) => [name]),
        findings,
      )
    )
      continue;
    for (const name of times) {
      const cell = column(table, name);
      for (const row of table.rows) {
        if (isMoment(parseNumber(cell(row))) || (name === "left" && cell(row) === "")) continue;
        const cause = `${name} "${cell(row)}" is not a decimal year`;
        findings.errors.push({ ...placeOfRow(table, row), cause, fix: AS_WRITTEN });
      }
    }
  }
  findings.throwErrors();
}

/** A run's lives as episodes at risk of one event, cut wherever one of `traits` changes. */
export function runEpisodes(
  run: RunHistories,
  event: string,
  traits: readonly string[],
  findings: Findings,
): EventHistories {
  checkRun(run, findings);
  const { folder: file, people, events, weight } = run;
  // Parity and the attributes come last, and are as at entry. No event tells how an attribute changes later.
  const ends = people.columns.includes("parity") ? people.columns.indexOf("parity") : undefined;
  const dimensions = people.columns.slice(0, ends).filter((name) => !PEOPLE.includes(name) && name !== "country");
  const outcome = OUTCOMES.get(event);
  if (outcome === undefined && !dimensions.includes(event)) {
    const fix = suggest(event, [...OUTCOMES.keys(), ...dimensions]);
    throw new InputError([{ file, cause: `the run has no rate "${event}"`, fix }]);
  }
  const known = ["sex", ...dimensions.filter((name) => name !== event), ...(event === "birth" ? ["parity"] : [])];
  for (const name of traits.filter((name) => !known.includes(name))) {
    findings.errors.push({ file, cause: `${event} rates cannot be split by "${name}"`, fix: suggest(name, known) });
  }
  findings.throwErrors();

  const [who, time, kind, left, entered] = EVENTS.map((name) => column(events, name));
  const destinations = new Map<string, Set<string>>(outcome ? [[ALIVE, new Set([outcome])]] : []);
  const byPerson = new Map<string, Row[]>();
  for (const row of events.rows) {
    if (kind(row) !== event && !traits.includes(kind(row))) continue;
    if (!outcome && kind(row) === event) addDestination(destinations, left(row), entered(row));
    if (!byPerson.get(who(row))?.push(row)) byPerson.set(who(row), [row]);
  }
  const [id, sex, birth, entry, exit] = PEOPLE.map((name) => column(people, name));
  const state = column(people, event);
  const atEntry = traits.map((name) => column(people, name));
  const parity = traits.indexOf("parity");
  const bornInRun = (row: Row): boolean => Number(entry(row)) <= Number(birth(row)) + INSTANT;
  const atRisk = people.rows.filter((row) => event !== "birth" || sex(row) === "female");
  const chosen = parity < 0 ? atRisk : atRisk.filter(bornInRun);
  if (chosen.length < atRisk.length) {
    findings.notes.push({ file, cause: "parity is known only for women born in the run, so the others are left out" });
  }

  function follow(row: Row, sink: EpisodeSink): void {
    const [person, born] = [id(row), Number(birth(row))];
    let start = Number(entry(row));
    let since = bornInRun(row) ? born : Number.NaN;
    let from = outcome ? ALIVE : state(row);
    let values = atEntry.map((cell, at) => (at === parity ? "0" : cell(row)));
    const close = (stop: number, to: string): void => {
      if (start < born - ROUNDING || stop < start - ROUNDING) {
        const cause = `the times of person ${person} are out of order`;
        throw new InputError([{ ...placeOfRow(people, row), cause, fix: AS_WRITTEN }]);
      }
      sink({ line: row.line, person, born, start, stop, from, to, weight, since, dated: false, traits: values });
      start = stop;
    };
    for (const happened of byPerson.get(person) ?? []) {
      if (kind(happened) !== event) {
        close(Number(time(happened)), "");
        values = values.with(traits.indexOf(kind(happened)), entered(happened));
        continue;
      }
      close(Number(time(happened)), outcome ?? entered(happened));
      if (outcome && event !== "birth") return;
      // A further wife does not start a husband's time in marriage again.
      if (outcome || entered(happened) !== from) since = start;
      if (!outcome) from = entered(happened);
      if (parity >= 0) values = values.with(parity, String(Number(values[parity]) + 1));
    }
    close(exit(row) === "" ? run.end : Number(exit(row)), "");
  }
  return {
    file,
    calendar: true,
    destinations,
    each(sink) {
      for (const row of chosen) follow(row, sink);
    },
  };
}
