import { isMissing } from "../../tables/meaning/words/labels.js";
import type { Episode } from "./episodes.js";
import type { EpisodeLayout } from "./sheet.js";

const TRANSITION = /^(tr|ev)\d+$/i;

/** Biograph's wide layout, a row a person: `path` has a letter a state, and Tr1, Tr2, … the times between them. */
export const biograph: EpisodeLayout = {
  times: TRANSITION,
  matches: (sheet) => sheet.has("path") && sheet.columns.some((name) => TRANSITION.test(name)),
  read(sheet) {
    sheet.require("born", "start", "stop");
    const names = sheet.columns
      .filter((name) => TRANSITION.test(name))
      .sort((a, b) => Number(a.slice(2)) - Number(b.slice(2)));
    const moves = names.map((name) => ({ cell: sheet.cell(name), time: sheet.time(name) }));
    const [path, start, end] = [sheet.cell("path"), sheet.time("start"), sheet.time("stop")];
    const episode = sheet.episodes();
    return sheet.rows.flatMap((row): Episode[] => {
      const states = [...path(row)];
      const dated = moves.filter(({ cell }) => !isMissing(cell(row)));
      if (dated.length !== states.length - 1) {
        const cause = `the path "${path(row)}" has ${states.length} states, and ${dated.length} transitions have a time`;
        sheet.refuse(row, cause, "Give a letter for each state, and a time for each move between two of them.");
        return [];
      }
      const times = [start(row), ...dated.map(({ time }) => time(row)), end(row)];
      return states.map((state, at) => episode(row, times[at], times[at + 1], state, states[at + 1] ?? ""));
    });
  },
};
