import { groupBy } from "../../engine/collections.js";
import { headcount } from "../../tables/cells.js";
import type { Findings } from "../../tables/problems.js";
import { type Episode, INSTANT } from "./episodes.js";

/** Each person's episodes in time order. Those of no length that tie keep the file's order. */
export function livesOf(episodes: readonly Episode[]): Episode[][] {
  const lives = [...groupBy(episodes, ({ person }) => person).values()];
  for (const life of lives) life.sort((a, b) => a.start - b.start || a.stop - b.stop);
  return lives;
}

/** Checks that each life's episodes follow on, and works out when each state was entered. */
export function linkEpisodes(lives: readonly Episode[][], file: string, byDuration: boolean, findings: Findings): void {
  const unrecorded: number[] = [];
  let assumed = 0;
  for (const life of lives) {
    let before: Episode | undefined;
    for (const episode of life) {
      const { line, person, start, from } = episode;
      const refuse = (cause: string, fix: string): void => void findings.errors.push({ file, line, cause, fix });
      const follows = before !== undefined && Math.abs(start - before.stop) <= INSTANT;
      if (before && Math.abs(episode.born - before.born) > INSTANT) {
        const fix = "Give a person one birth date, and each person an id of their own.";
        refuse(`person ${person} has another birth date on line ${before.line}`, fix);
      } else if (before && start < before.stop - INSTANT) {
        const fix = "Start it when the other stops, or remove one: a person is in one state at a time.";
        refuse(`this episode of person ${person} overlaps the one on line ${before.line}`, fix);
      } else if (before && follows && before.to !== "" && before.to !== from) {
        const cause = `person ${person} is in "${from}" here, but has just entered "${before.to}" on line ${before.line}`;
        refuse(cause, "Correct one of the states, or add the episode between them.");
      } else if (before && follows && before.to === "" && before.from !== from) unrecorded.push(line);

      // An episode that was split, for instance where a covariate changes, does not start the clock again.
      if (before && follows && before.to === "" && before.from === from) episode.since ??= before.since;
      else if (episode.since === undefined) {
        episode.since = start;
        if (!follows && start > episode.born + INSTANT) assumed++;
      }
      if (before === undefined || episode.stop >= before.stop) before = episode;
    }
  }
  if (unrecorded.length > 0) {
    findings.warnings.push({
      file,
      line: unrecorded[0],
      cause: `a censored episode is followed at once by one in another state (${headcount(unrecorded.length)} in all), which counts as no event`,
      fix: "Give the earlier episode a `to` if it ends in a transition.",
    });
  }
  if (byDuration && assumed > 0) {
    findings.warnings.push({
      file,
      cause: `${headcount(assumed)} episodes begin after birth with none just before, and their duration counts from their start`,
      fix: "If those states were entered earlier, give that time in a column `since`.",
    });
  }
}
