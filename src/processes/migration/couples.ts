import { FEMALE } from "../../engine/dimensions.js";
import type { People } from "../../engine/people.js";
import type { Kin } from "../kin/kin.js";

/** A person's marriages to spouses in the same country. */
export function couplesTogether(people: People, kin: Kin, person: number): { wife: number; husband: number }[] {
  return kin
    .spouses(person)
    .filter((spouse) => people.country(spouse) === people.country(person))
    .map((spouse) =>
      people.sex(person) === FEMALE ? { wife: person, husband: spouse } : { wife: spouse, husband: person },
    );
}
