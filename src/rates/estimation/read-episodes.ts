import { brief, headcount } from "../../tables/cells.js";
import { type Findings, InputError } from "../../tables/problems.js";
import type { Table } from "../../tables/table.js";
import { biograph } from "./biograph.js";
import { addDestination, type Episode, type EventHistories, INSTANT } from "./episodes.js";
import { micsim } from "./micsim.js";
import { mstate } from "./mstate.js";
import { linkEpisodes, livesOf } from "./sequences.js";
import { type EpisodeLayout, EpisodeSheet, type SheetOptions } from "./sheet.js";
import { tidy } from "./tidy.js";

/** The first that matches is used. */
const LAYOUTS = [micsim, mstate, biograph, tidy];
/** Assumed: nobody is older, so a higher age means that the unit of time is wrong. */
const OLDEST = 130;
/** Assumed: years from here on are calendar years, and those between OLDEST and here are neither years nor ages. */
const EARLIEST_YEAR = 1500;
const NAME_UNIT = "Say what the times are: --time cmc (century-month codes), months, days or years.";

interface EpisodeOptions extends SheetOptions {
  readonly event?: string;
  readonly byDuration: boolean;
}

/** Reports the episodes that cannot be, and returns the rest. */
function possibleEpisodes(episodes: readonly Episode[], { file, findings }: EpisodeSheet): Episode[] {
  return episodes.filter(({ line, born, start, stop, from, since }) => {
    const before = findings.errors.length;
    const refuse = (cause: string, fix: string): void => void findings.errors.push({ file, line, cause, fix });
    if (from === "") refuse("`from` is empty", "Name the state that the person is in.");
    if (stop < start - INSTANT) refuse("the episode stops before it starts", "Correct one of its times, or swap them.");
    if (start < born - INSTANT)
      refuse(
        "the episode starts before the birth",
        "Give `born` and `start` on one time scale; `start` is not an age.",
      );
    if (since !== undefined && (since > start + INSTANT || since < born - INSTANT)) {
      refuse("`since` is not between the birth and the start", "Give the time at which the state was entered.");
    }
    // A time that could not be read has been reported already.
    return findings.errors.length === before && !Number.isNaN(start + stop);
  });
}

/** With no birth dates, the age clock runs from time 0, or on the calendar from each person's first start. */
function setOrigins(lives: readonly Episode[][], calendar: boolean, { file, findings }: EpisodeSheet): void {
  for (const life of lives) {
    const origin = Math.min(calendar ? life[0].start : 0, life[0].since ?? Infinity);
    for (const episode of life) episode.born = origin;
    if (life[0].start >= origin - INSTANT) continue;
    findings.errors.push({
      file,
      line: life[0].line,
      cause: "the episode starts before time 0",
      fix: "Count from an earlier origin, or add `born`.",
    });
  }
  findings.warnings.push({
    file,
    cause: `there is no column \`born\`, so \`age\` is years since ${calendar ? "each person's first start" : "time 0"}, and not since birth`,
    fix: "A run takes such rates for a cohort that is born at that origin. For true ages, add `born`.",
  });
}

function checkUnit(episodes: readonly Episode[], { file, unit, findings }: EpisodeSheet): void {
  const old = episodes.filter(({ born, stop }) => stop - born > OLDEST);
  const coded =
    unit === undefined && episodes.every(({ born, dated }) => !dated && born > OLDEST && born < EARLIEST_YEAR);
  if (old.length > episodes.length / 20 && !old[0].dated) {
    const cause = `read as ${unit ?? "years"}, the times put ${headcount(old.length)} of the episodes past age ${OLDEST}`;
    findings.errors.push({ file, line: old[0].line, cause, fix: `${NAME_UNIT} Otherwise correct the times.` });
  } else if (coded && episodes.length > 0) {
    findings.errors.push({ file, cause: "the births do not look like calendar years", fix: NAME_UNIT });
  } else {
    for (const { line, born, stop } of old) {
      const fix = "Correct its times. An episode that is still open stops at the last observation.";
      findings.errors.push({ file, line, cause: `the episode stops at age ${brief(stop - born)}`, fix });
    }
  }
}

/** Only the episodes that a run writes have all of these. */
const RUN_COLUMNS = ["id", "born", "startAge", "stopAge", "event", "status", "parity"];

/** Recognises a table's layout, and checks its episodes one by one and life by life. */
export function readEpisodes(table: Table, options: EpisodeOptions, findings: Findings): EventHistories {
  const { file } = table;
  const sheet = new EpisodeSheet(table, options, findings);
  const layout = LAYOUTS.find(({ matches }) => matches(sheet)) as EpisodeLayout;
  if (options.event !== undefined && !layout.hasEvents) {
    const cause = "--event is for a run folder or MicSim's output";
    throw new InputError([{ file, cause, fix: "Choose transitions with --where to=STATE." }]);
  }
  if (options.traits.includes("parity") && RUN_COLUMNS.every((name) => table.columns.includes(name))) {
    const cause = "in a run's episodes, `parity` is as at the start of each spell, and a birth ends none";
    throw new InputError([
      { file, cause, fix: "Declare a table by `parity` in the scenario, with events() / years()." },
    ]);
  }
  sheet.standardise(layout.times);
  if (layout.hasTypedStates) sheet.unifySpellings("from", "to");
  const ids = sheet.heading("id");
  for (const name of options.traits) if (sheet.has(name) && sheet.heading(name) !== ids) sheet.unifySpellings(name);
  const episodes = possibleEpisodes(layout.read(sheet, options.event), sheet);
  const lives = livesOf(episodes);
  const { unit, destinations } = sheet;
  const earliest = sheet.has("born") ? 0 : EARLIEST_YEAR;
  const calendar = unit !== "days" && unit !== "months" && episodes.every(({ start }) => start >= earliest);
  if (!sheet.has("born")) setOrigins(lives, calendar, sheet);
  checkUnit(episodes, sheet);
  linkEpisodes(lives, file, options.byDuration, findings);
  findings.throwErrors();

  for (const { from, to } of episodes) if (to !== "") addDestination(destinations, from, to);
  if (unit === "days") findings.notes.push({ file, cause: "a year is 365.25 days, and rates are per person-year" });
  return {
    file,
    calendar,
    destinations,
    spellings: sheet.spellings,
    each(sink) {
      for (const episode of episodes) sink(episode);
    },
  };
}
