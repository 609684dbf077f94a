import { isMissing } from "../../tables/meaning/words/labels.js";
import type { Episode } from "./episodes.js";
import type { EpisodeLayout } from "./sheet.js";

const CENSORING = /^cens(ored)?$/i;

/** `id,born,start,stop,from,to`, a row an episode. */
export const tidy: EpisodeLayout = {
  hasTypedStates: true,
  matches: () => true,
  read(sheet) {
    sheet.require("start", "stop", "from", "to");
    const [from, to] = [sheet.cell("from"), sheet.cell("to")];
    const [start, stop] = [sheet.time("start"), sheet.time("stop")];
    const episode = sheet.episodes();
    // NA is R's empty cell, unless it is also a state that people leave.
    const states = new Set(sheet.rows.map(from));
    const censored = (text: string): boolean =>
      text === "" || (!states.has(text) && (isMissing(text) || CENSORING.test(text)));
    const status = sheet.cell("status");
    const doubtful = sheet.rows.find((row) => status(row) === "0" && !censored(to(row)));
    if (doubtful) {
      const cause = "`status` is 0 here, but the episode has a `to`, and counts as an event";
      sheet.findings.warnings.push({
        file: sheet.file,
        line: doubtful.line,
        cause,
        fix: "Leave `to` empty for censoring.",
      });
    }
    return sheet.rows.map(
      (row): Episode => episode(row, start(row), stop(row), from(row), censored(to(row)) ? "" : to(row)),
    );
  },
};
