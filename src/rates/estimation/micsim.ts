import { daysBeforeMonths } from "../../engine/time.js";
import { headcount } from "../../tables/cells.js";
import { suggest } from "../../tables/nearest.js";
import { InputError } from "../../tables/problems.js";
import type { Row } from "../../tables/table.js";
import type { Episode } from "./episodes.js";
import type { EpisodeLayout, EpisodeSheet } from "./sheet.js";

const OWN_COLUMNS = /^(id|born|birthdate|t?start|t?stop|statusentry|statusexit|od|ns|episode|weight)$/i;
/** MicSim's absorbing states, by the rate that leads to them. */
const EXITS = new Map([
  ["death", "dead"],
  ["emigration", "rest"],
]);

/** MicSim writes yyyymmdd from years of 365.25 days, and so can name a day that its month lacks. */
function dateMender(sheet: EpisodeSheet): { mend: (text: string) => string; report: () => void } {
  const mended = new Set<string>();
  return {
    mend(text) {
      const [, year, month, day] = /^(\d{4})(0[1-9]|1[0-2])([0-2]\d|3[01])$/.exec(text) ?? [];
      if (year === undefined) return text;
      const before = daysBeforeMonths(Number(year));
      const real = Math.max(1, Math.min(Number(day), before[Number(month)] - before[Number(month) - 1]));
      if (real !== Number(day)) mended.add(text);
      return `${year}-${month}-${String(real).padStart(2, "0")}`;
    },
    report() {
      if (mended.size === 0) return;
      const cause = `dates that do not exist (${headcount(mended.size)}, such as ${[...mended][0]}) are read as the nearest day of their month`;
      sheet.findings.notes.push({ file: sheet.file, cause });
    },
  };
}

/** What MicSim's `convertToLongFormat` gives: `OD` is `cens`, an absorbing state, or `a->b` in one state variable. */
export const micsim: EpisodeLayout = {
  hasEvents: true,
  matches: (sheet) => sheet.has("od") && sheet.has("statusexit"),
  read(sheet, event) {
    sheet.require("id", "born", "start", "stop");
    const { rows, file } = sheet;
    const [id, od, entry] = ["id", "od", "statusentry"].map((name) => sheet.cell(name));
    const variables = sheet.columns
      .filter((name) => !OWN_COLUMNS.test(name))
      .map((name) => ({ name, cell: sheet.cell(name), values: new Set(rows.map(sheet.cell(name))) }));
    // `OD` does not name its variable, and two can share a value.
    const moved = rows.map((row, at) => {
      const [left, entered] = od(row).split("->");
      if (entered === undefined) return undefined;
      const next: Row | undefined = rows[at + 1] && id(rows[at + 1]) === id(row) ? rows[at + 1] : undefined;
      let found = variables.filter(({ cell }) => cell(row) === left);
      if (found.length > 1) found = found.filter(({ values }) => values.has(entered));
      if (found.length > 1 && next) found = found.filter(({ cell }) => cell(next) === entered);
      if (found.length === 1) return { variable: found[0], entered };
      sheet.refuse(
        row,
        `cannot tell which state variable "${od(row)}" changes`,
        `Make sure that just one column holds "${left}".`,
      );
      return undefined;
    });

    const exit = EXITS.get(event ?? "");
    const changing = new Set(moved.map((move) => move?.variable));
    const chosen = variables.filter((variable) =>
      event === undefined ? changing.has(variable) : variable.name === event,
    );
    if (event !== undefined && exit === undefined && chosen.length === 0) {
      const fix = suggest(event, [...EXITS.keys(), ...variables.map(({ name }) => name)]);
      throw new InputError([{ file, cause: `there is no state variable "${event}"`, fix }]);
    }
    if (event === undefined && chosen.length > 0) {
      const names = chosen.map(({ name }) => name);
      const cause = `the states are those of ${names.join("/")}, with every exit; --event chooses one of ${[...names, ...EXITS.keys()].join(", ")}`;
      sheet.findings.notes.push({ file, cause });
    }

    const { mend, report } = dateMender(sheet);
    const [start, stop, episode] = [sheet.time("start", mend), sheet.time("stop", mend), sheet.episodes(mend)];
    const seen = new Set<string>();
    const episodes = rows.map((row, at): Episode => {
      const move = moved[at];
      const from = chosen.map(({ cell }) => cell(row)).join("/") || "alive";
      let to = "";
      if (move && chosen.includes(move.variable)) {
        to = chosen.map((variable) => (variable === move.variable ? move.entered : variable.cell(row))).join("/");
      } else if (!move && od(row) !== "cens" && (event === undefined || od(row) === exit)) to = od(row);
      const made = episode(row, start(row), stop(row), from, to);
      // MicSim marks an immigrant's entry as observed, though the states were entered abroad.
      if (entry(row) === "0" || (!seen.has(id(row)) && made.start > made.born)) made.since = Number.NaN;
      seen.add(id(row));
      return made;
    });
    report();
    return episodes;
  },
};
