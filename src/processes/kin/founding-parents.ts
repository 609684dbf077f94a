import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE } from "../../engine/dimensions.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY, type People } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import { groupPositions, orderOf, picked } from "../../engine/sorting.js";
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
export class FoundingParents {
  static readonly varying = ["women"];
  private readonly people: People;
  private readonly random: Sequence;
  /** The position of the dimension, or -1. */
  private readonly marital: number;
  /** By age in whole years. */
  private readonly women: IntList[] = [];
  private readonly candidates = new IntList();
  private readonly wanted = new IntList();

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly founding: Founding,
    private readonly rules: FamilyRules,
  ) {
    this.people = world.people;
    this.random = world.sequence("founding parents");
    this.marital = world.space.indexOf("marital");
    world.on.founded.listen(bound(this, this.giveParents));
  }

  private yearsBefore(time: number): number {
    return Math.floor(this.world.start - time);
  }

  private giveParents(): void {
    const ages = this.listWomen();
    const founders = groupPositions(ages, this.women.length);
    const births = groupPositions(this.agesOfBirths(), this.women.length);
    // Oldest first, so that a person's ancestors are known when their own parents are checked.
    for (let age = this.women.length - 1; age >= 0; age--) {
      const all = founders.order.subarray(founders.starts[age], founders.starts[age + 1]);
      if (all.length === 0) continue;
      this.matchToBirths(all, this.survivors(births.order.subarray(births.starts[age], births.starts[age + 1]), age));
      if (age < this.rules.adultAge) this.findMothers(all, age);
    }
  }

  /** Fills `women`, and gives every founder's age. */
  private listWomen(): Int32Array {
    const { people, women } = this;
    const ages = new Int32Array(this.founding.count);
    for (let founder = 0; founder < ages.length; founder++) {
      ages[founder] = this.yearsBefore(people.born.get(founder));
      while (women.length <= ages[founder]) women.push(new IntList());
      if (people.sex(founder) === FEMALE) women[ages[founder]].push(founder);
    }
    return ages;
  }

  private agesOfBirths(): Int32Array {
    const { items, length } = this.founding.birthTimes;
    const ages = new Int32Array(length);
    for (let birth = 0; birth < length; birth++) ages[birth] = this.yearsBefore(items[birth]);
    return ages;
  }

  /** Those of one year's births whose children are alive, in random order. */
  private survivors(births: Int32Array, age: number): Int32Array {
    const survival = age < this.rules.adultAge ? 1 : this.founding.survival(this.world.start - age - 0.5);
    let count = 0;
    for (let index = 0; index < births.length; index++) {
      if (this.random.uniform() < survival) births[count++] = births[index];
    }
    return this.random.shuffle(births.subarray(0, count));
  }

  /** Gives as many as can be of the founders of one age a birth each, in the same order of time. */
  private matchToBirths(founders: Int32Array, births: Int32Array): void {
    const { mothers, birthTimes } = this.founding;
    const count = Math.min(this.random.shuffle(founders).length, births.length);
    const born = new Float64Array(count);
    const times = new Float64Array(count);
    for (let index = 0; index < count; index++) {
      born[index] = this.people.born.get(founders[index]);
      times[index] = birthTimes.items[births[index]];
    }
    const children = picked(founders, orderOf(born));
    const women = picked(mothers.items, picked(births, orderOf(times)));
    this.readAhead(children, women);
    for (let index = 0; index < count; index++)
      this.adopt(this.bearerOf(women[index], children[index]), children[index]);
  }

  private readAhead(children: Int32Array, women: Int32Array): void {
    const { people, kin, wanted } = this;
    wanted.clear();
    for (let index = 0; index < women.length; index++) wanted.push(women[index]);
    people.state.fetch(wanted);
    for (let index = 0; index < women.length; index++) wanted.push(Math.max(0, kin.spouse(women[index])));
    people.parity.fetch(wanted);
    for (let index = 0; index < women.length; index++) wanted.push(Math.max(0, kin.spouse(children[index])));
    people.state.fetch(wanted);
  }

  /** Gives those of the children who have no mother one of a plausible age. */
  private findMothers(children: Int32Array, age: number): void {
    const { women, candidates } = this;
    candidates.clear();
    for (let older = age + YOUNGEST_MOTHER + 1; older < Math.min(women.length, age + OLDEST_MOTHER); older++) {
      candidates.append(women[older]);
    }
    for (let index = 0; index < children.length; index++) {
      const child = children[index];
      if (this.people.mother.get(child) === NOBODY) this.adopt(this.drawMother(candidates, child), child);
    }
  }

  private isTooClose(mother: number, child: number): boolean {
    return this.rules.minInterval > 0 && this.kin.hasBorneNear(mother, child, this.rules.minInterval);
  }

  /** Whether a parent would be no older than the child, or make them close kin to their own spouse. */
  private isBarred(parent: number, child: number): boolean {
    const { people, kin } = this;
    if (people.born.get(parent) >= people.born.get(child)) return true;
    for (let spouse = kin.spouse(child); spouse !== NOBODY; spouse = kin.wifeAfter(spouse)) {
      if (people.mother.get(spouse) === parent || people.father.get(spouse) === parent) return true;
      if (kin.descends(parent, spouse)) return true;
    }
    return false;
  }

  private addParent(parent: number, child: number): void {
    const { people } = this;
    this.kin.addChild(parent, child);
    people.children.add(parent, 1);
    if (this.rules.keepsParities) return;
    people.parity.set(parent, Math.max(people.parity.get(parent), people.children.get(parent)));
  }

  private adopt(mother: number, child: number): void {
    const { people, marital } = this;
    if (mother === NOBODY || this.isBarred(mother, child)) return;
    const born = people.born.get(child);
    this.addParent(mother, child);
    if (this.rules.minInterval > 0) people.lastBirth.set(mother, Math.max(people.lastBirth.get(mother), born));
    const husband = this.kin.spouse(mother);
    if (marital < 0 || husband === NOBODY || people.since[marital].get(mother) > born) return;
    const isOldEnough = born - people.born.get(husband) >= YOUNGEST_MOTHER;
    if (isOldEnough && !this.isBarred(husband, child)) this.addParent(husband, child);
  }

  /** A random candidate, married if one turns up. Those whose given parity is used up are struck off. */
  private drawMother(candidates: IntList, child: number): number {
    const { people } = this;
    const { items } = candidates;
    let found = NOBODY;
    for (let tries = 0; tries < TRIES && candidates.length > 0; ) {
      const place = this.random.below(candidates.length);
      const woman = items[place];
      if (this.founding.isParityGiven(woman) && people.children.get(woman) >= people.parity.get(woman)) {
        items[place] = items[--candidates.length];
        continue;
      }
      tries++;
      if (this.isTooClose(woman, child)) continue;
      if (this.kin.spouse(woman) !== NOBODY) return woman;
      found = woman;
    }
    return found;
  }

  /** Who has an implied birth: the woman herself, or another of her age if it is too close to one of her own. */
  private bearerOf(woman: number, child: number): number {
    const { people, founding } = this;
    if (!this.isTooClose(woman, child)) return woman;
    const other = this.drawMother(this.women[this.yearsBefore(people.born.get(woman))], child);
    if (other === NOBODY || this.rules.keepsParities) return other;
    if (founding.isParityGiven(woman) || founding.isParityGiven(other)) return other;
    if (people.parity.get(woman) > people.children.get(woman)) people.parity.add(woman, -1);
    people.parity.add(other, 1);
    return other;
  }
}

compilable({
  code: () => [FoundingParents],
  uses: () => [FEMALE, IntList, NOBODY, OLDEST_MOTHER, TRIES, YOUNGEST_MOTHER, groupPositions, orderOf, picked],
});
