import { type Corridor, isAbroad } from "../inputs.js";
import { barredBy } from "../solver/solution.js";
import { type History, isSurelyAbroad, type Sighting } from "./panel.js";

export type Refuse = (line: number, cause: string, fix: string) => void;

/**
 * Reports each year that no filling of the gaps can explain. Going back to the country of origin is always allowed, so
 * spouses bind each other in one way only: where she is known to have chosen to be abroad, he must be.
 */
export function checkMoves(corridor: Corridor, histories: readonly History[], refuse: Refuse): void {
  const abroad = (place: number): boolean => isAbroad(corridor, place);
  const named = (places: readonly number[]): string => places.map((at) => `"${corridor.places[at].name}"`).join(" or ");

  for (const [member, { id, person, firstYear, years }] of histories.entries()) {
    const wife = member === 0 ? histories[1] : undefined;
    let possible: readonly number[] = [];
    for (const [index, seen] of years.entries()) {
      const year = firstYear + index;
      let { places } = seen;
      const hers: Sighting | undefined = wife && year > wife.firstYear ? wife.years[year - wife.firstYear] : undefined;
      const isWithWife = hers?.married && isSurelyAbroad(corridor, hers);
      if (isWithWife && places.some(abroad)) places = places.filter(abroad);
      else if (isWithWife) {
        const cause = `impossible move: a wife is abroad in ${year}, and her husband is not (line ${seen.line})`;
        refuse(hers.line, cause, "The model bars this. Correct a place, or leave the couple out.");
      }
      const entry = years[index + 1]?.crossing === undefined ? undefined : years[index + 1];

      const isOpen = (from: number, to: number): boolean =>
        barredBy(corridor, person.sex, { place: from, legal: seen.legal }, to) === undefined;
      let reached = index === 0 ? places : places.filter((to) => possible.some((from) => isOpen(from, to)));
      if (reached.length === 0) {
        const cause = `impossible move: "${id}" goes from ${named(possible)} to ${named(places)} without a year in the country of origin`;
        refuse(
          seen.line,
          cause,
          "The model has no moves abroad. Give a stay one place, or write `abroad` for the rest of it.",
        );
        reached = places;
      }
      if (entry && reached.every(abroad)) {
        const cause = `impossible move: "${id}" crosses the border in ${year + 1}, but was abroad already`;
        refuse(entry.line, cause, "Give `crossing` only in the first year of a stay.");
      } else if (entry) reached = reached.filter((place) => !abroad(place));
      possible = reached;
    }
  }
}
