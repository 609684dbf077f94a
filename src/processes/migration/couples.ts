import type { Kin } from "../../population/kin.js";
import type { People } from "../../population/people.js";
import { FEMALE } from "../../rates/rate-table.js";

/** A person's marriages to spouses in the same country. */
export function couplesTogether(people: People, kin: Kin, person: number): [wife: number, husband: number][] {
  return kin
    .spouses(person)
    .filter((spouse) => people.country(spouse) === people.country(person))
    .map((spouse) => (people.sex(person) === FEMALE ? [person, spouse] : [spouse, person]));
}
