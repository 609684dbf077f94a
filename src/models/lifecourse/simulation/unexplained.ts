// People whose past could not be imputed are counted by what stood in the way, so that the warning can name it.
import type { StateSpace } from "../../../engine/states.js";
import { headcount } from "../../../tables/cells.js";

/** In place of an obstacle, for someone whose past was imputed. */
export const EXPLAINED = -1;
/** Positions in `obstaclesOf`. The user's dimensions come last, in their order. */
export const BY_DEATH = 0;
export const BY_PARITY = 1;
export const FIRST_DIMENSION = 2;

/** What can keep a past life from fitting the input, in the warning's words. */
export function obstaclesOf({ own }: StateSpace): string[] {
  return ["survival", "parity", ...own.map(({ name }) => `\`${name}\``)];
}

/** The silent kind of event that counts the people who met an obstacle. */
export const unexplainedKind = (obstacle: string): string => `unexplained ${obstacle}`;

/** One warning if anyone's past is unexplained, or else none. `countOf` gives the events of a silent kind. */
export function unexplainedWarnings(space: StateSpace, countOf: (event: string) => number): string[] {
  const met = obstaclesOf(space)
    .map((obstacle) => ({ obstacle, people: countOf(unexplainedKind(obstacle)) }))
    .filter(({ people }) => people > 0);
  if (met.length === 0) return [];
  const inAll = met.reduce((sum, { people }) => sum + people, 0);
  const causes = met.map(({ obstacle, people }) => `${obstacle} for ${headcount(people)}`).join(", ");
  return [
    `For ${headcount(inAll)} of the people who enter, the rates almost never lead to the states or parity that the ` +
      `input gives at their age. The hardest to match was ${causes}. Those with no \`duration\` count as having just ` +
      "entered such a state, or as born in it if it is the first. If rates depend on time in a state, give " +
      "`duration` in a list of people.",
  ];
}
