import { InputError } from "../../tables/problems.js";
import type { Row } from "../../tables/table.js";
import { addDestination, type Episode } from "./episodes.js";
import type { EpisodeLayout } from "./sheet.js";

/** mstate's long layout: an episode has a row for each transition that could end it, with `status` 1 in the one that did. */
export const mstate: EpisodeLayout = {
  hasTypedStates: true,
  matches: (sheet) => ["tstart", "tstop", "status", "from", "to"].every((name) => sheet.has(name)),
  read(sheet) {
    sheet.require("id");
    if (sheet.unit === undefined && !sheet.holdsDates("start")) {
      const cause = "this is mstate's long layout, which does not say what its times are";
      throw new InputError([{ file: sheet.file, cause, fix: "Add --time days, --time months or --time years." }]);
    }
    const [id, from, to, status, first, last] = ["id", "from", "to", "status", "start", "stop"].map((name) =>
      sheet.cell(name),
    );
    const latest = new Map<string, Row[]>();
    const groups: Row[][] = [];
    for (const row of sheet.rows) {
      if (!/^[01]$/.test(status(row)))
        sheet.refuse(
          row,
          `cannot read status "${status(row)}"`,
          "Write 1 for the transition made, and 0 for the others.",
        );
      if (to(row) === "") sheet.refuse(row, "`to` is empty", "Name the state that this transition leads to.");
      addDestination(sheet.destinations, from(row), to(row));
      const key = `${id(row)}\0${from(row)}\0${first(row)}\0${last(row)}`;
      const group = latest.get(key);
      if (group?.every((other) => to(other) !== to(row))) group.push(row);
      else latest.set(key, groups[groups.push([row]) - 1]);
    }
    const [start, stop, episode] = [sheet.time("start"), sheet.time("stop"), sheet.episodes()];
    return groups.map((group): Episode => {
      const [row] = group;
      const [made, again] = group.filter((one) => status(one) === "1");
      if (again)
        sheet.refuse(
          again,
          `this episode already ends in a transition on line ${made.line}`,
          "Give status 1 to one of its rows.",
        );
      const possible = sheet.destinations.get(from(row)) as Set<string>;
      if (group.length < possible.size) {
        const absent = [...possible].find((state) => group.every((one) => to(one) !== state));
        const cause = `this episode has no row for the transition from "${from(row)}" to "${absent}"`;
        sheet.refuse(row, cause, "Give it a row for each possible transition, with the same Tstart and Tstop.");
      }
      return episode(row, start(row), stop(row), from(row), made ? to(made) : "");
    });
  },
};
