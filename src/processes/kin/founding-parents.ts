import { groupBy } from "../../engine/collections.js";
import { FEMALE } from "../../engine/dimensions.js";
import { NOBODY } from "../../engine/people.js";
import { sortedBy } from "../../engine/sorting.js";
import type { World } from "../../engine/world.js";
import type { Founding } from "../founding.js";
import type { Kin } from "./kin.js";

/** The ages at a birth that are plausible, for a child whom no implied birth accounts for. */
const YOUNGEST_MOTHER = 18;
const OLDEST_MOTHER = 42;
const TRIES = 12;

export interface FamilyRules {
  readonly adultAge: number;
  /** The years after a birth in which the rates allow no other. */
  readonly minInterval: number;
  /** Whether parities must stay as they are, even where a mother is matched to more children than she has borne. */
  readonly keepsParities: boolean;
}

/**
 * Matches founders to the births that the rates imply for the founding women, year by year, so that parities, spacing
 * and sibling sets agree. An adult gets a mother only from a birth that survived, so the right share are motherless.
 * Every child gets one, if any woman is of a plausible age. A mother's children are at least `minInterval` years apart,
 * and so are her youngest and her first birth in the run.
 */
export function giveFoundersParents(
  world: World,
  kin: Kin,
  founding: Founding,
  { adultAge, minInterval, keepsParities }: FamilyRules,
): void {
  const { people, start } = world;
  const random = world.sequence("founding parents");
  const marital = world.space.indexOf("marital");
  const yearsBefore = (time: number): number => Math.floor(start - time);
  const founders = Array.from({ length: founding.count }, (_, founder) => founder);
  const byAge = groupBy(founders, (founder) => yearsBefore(people.born.get(founder)));
  const birthsByAge = groupBy(founding.births, ({ time }) => yearsBefore(time));
  const women = new Map([...byAge].map(([age, all]) => [age, all.filter((one) => people.sex(one) === FEMALE)]));

  /** When each woman's children so far were born. It stays empty where births need no interval. */
  const birthTimes = new Map<number, number[]>();

  function isTooClose(mother: number, child: number): boolean {
    return birthTimes.get(mother)?.some((time) => Math.abs(time - people.born.get(child)) < minInterval) ?? false;
  }

  /** Whether a parent would make the child close kin to their own spouse. */
  function isBarred(parent: number, child: number): boolean {
    if (people.born.get(parent) >= people.born.get(child)) return true;
    return kin
      .spouses(child)
      .some(
        (spouse) =>
          kin.descends(parent, spouse) || people.mother.get(spouse) === parent || people.father.get(spouse) === parent,
      );
  }

  function addParent(parent: number, child: number): void {
    kin.addChild(parent, child);
    people.children.add(parent, 1);
    if (keepsParities) return;
    people.parity.set(parent, Math.max(people.parity.get(parent), people.children.get(parent)));
  }

  function adopt(mother: number, child: number): void {
    if (mother === NOBODY || isBarred(mother, child)) return;
    addParent(mother, child);
    if (minInterval > 0) {
      birthTimes.set(mother, [...(birthTimes.get(mother) ?? []), people.born.get(child)]);
      people.lastBirth.set(mother, Math.max(people.lastBirth.get(mother), people.born.get(child)));
    }
    const husband = kin.spouse(mother);
    if (husband === NOBODY || people.since[marital].get(mother) > people.born.get(child)) return;
    const isOldEnough = people.born.get(child) - people.born.get(husband) >= YOUNGEST_MOTHER;
    if (isOldEnough && !isBarred(husband, child)) addParent(husband, child);
  }

  function womenOfPlausibleAge(childsAge: number): number[] {
    const length = OLDEST_MOTHER - YOUNGEST_MOTHER - 1;
    return Array.from({ length }, (_, year) => women.get(childsAge + YOUNGEST_MOTHER + 1 + year) ?? []).flat();
  }

  /** A random candidate, married if one turns up. Those whose given parity is used up are struck off. */
  function drawMother(candidates: number[], child: number): number {
    let found = NOBODY;
    for (let tries = 0; tries < TRIES && candidates.length > 0; ) {
      const place = random.below(candidates.length);
      const woman = candidates[place];
      if (founding.isParityGiven(woman) && people.children.get(woman) >= people.parity.get(woman)) {
        candidates[place] = candidates[candidates.length - 1];
        candidates.pop();
        continue;
      }
      tries++;
      if (isTooClose(woman, child)) continue;
      if (kin.spouse(woman) !== NOBODY) return woman;
      found = woman;
    }
    return found;
  }

  /** Who has an implied birth: the woman herself, or another of her age if it is too close to one of her own. */
  function bearerOf(woman: number, child: number): number {
    if (!isTooClose(woman, child)) return woman;
    const other = drawMother(women.get(yearsBefore(people.born.get(woman))) ?? [], child);
    if (other === NOBODY || keepsParities || founding.isParityGiven(woman) || founding.isParityGiven(other))
      return other;
    if (people.parity.get(woman) > people.children.get(woman)) people.parity.add(woman, -1);
    people.parity.add(other, 1);
    return other;
  }

  // Oldest first, so that a person's ancestors are known when their own parents are checked.
  for (const [age, all] of [...byAge].sort(([a], [b]) => b - a)) {
    const isChild = age < adultAge;
    const survival = isChild ? 1 : founding.survival(start - age - 0.5);
    const births = random.shuffle((birthsByAge.get(age) ?? []).filter(() => random.uniform() < survival));
    const matched = sortedBy(random.shuffle(all).slice(0, births.length), (child) => people.born.get(child));
    const inOrder = sortedBy(births.slice(0, matched.length), ({ time }) => time);
    for (const [place, child] of matched.entries()) adopt(bearerOf(inOrder[place].mother, child), child);
    if (!isChild) continue;
    const candidates = womenOfPlausibleAge(age);
    for (const child of all) if (people.mother.get(child) === NOBODY) adopt(drawMother(candidates, child), child);
  }
}
