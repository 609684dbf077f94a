import type { RateClock } from "../../engine/clock.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE, MALE } from "../../engine/dimensions.js";
import { FloatList, IntList, numbersBelow } from "../../engine/lists.js";
import type { People } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { FloatColumn } from "../../engine/records.js";
import { orderOf, picked } from "../../engine/sorting.js";
import type { World } from "../../engine/world.js";
import type { Founding } from "../founding.js";
import type { Kin } from "../kin/kin.js";
import { placesForCoWives } from "./founding-co-wives.js";
import type { Marital } from "./marital.js";

/** Years of noise in each spouse's rank by age. It gives age gaps about the spread that the market does. */
const RANK_NOISE = 2.4;
/** An unmarried man whose clock would not marry him within this many years is not made a husband. */
const LONGEST_WAIT = 200;

interface Setting {
  readonly world: World;
  readonly kin: Kin;
  readonly marital: Marital;
  readonly founding: Founding;
  /** The clock that draws marriages. */
  readonly clock: RateClock;
  readonly maxWives: number;
}

/** The married founders of one sex. A man is listed once for each wife that he is to have. */
class Spouses {
  readonly people = new IntList();
  readonly born = new FloatList();

  add(person: number, born: number): void {
    this.people.push(person);
    this.born.push(born);
  }

  /** So many of them at random, roughly from the eldest. */
  ranked(count: number, random: Sequence): Int32Array {
    const places = random.shuffle(numbersBelow(this.people.length)).subarray(0, count);
    const ranks = new Float64Array(count);
    for (let index = 0; index < count; index++)
      ranks[index] = this.born.items[places[index]] + RANK_NOISE * random.normal();
    return picked(this.people.items, picked(places, orderOf(ranks)));
  }
}

/** Pairs the married founders. Surplus wives become co-wives; beyond that, men's implied states yield to women's. */
export class FoundingCouples {
  private readonly people: People;
  private readonly since: FloatColumn;
  private readonly wives = new Spouses();
  private readonly husbands = new Spouses();
  private readonly marriedMen = new IntList();
  private readonly random: Sequence;
  private readonly waitRandom: Sequence;

  constructor(private readonly setting: Setting) {
    const { world, marital } = setting;
    this.people = world.people;
    this.since = world.people.since[marital.dimension];
    this.random = world.sequence("founding couples");
    this.waitRandom = world.sequence("founding husbands");
    world.on.founded.listen(bound(this, this.pair));
  }

  private pair(): void {
    const { wives, husbands, random } = this;
    this.listMarried();
    const shortage = wives.people.length - this.marriedMen.length;
    const further = placesForCoWives(this.setting, this.marriedMen.copy(), shortage);
    if (shortage > 0) this.marrySoonest(shortage - further.length);
    else this.unmarryLatest(-shortage);
    this.listHusbands();
    for (const { husband, born } of further) husbands.add(husband, born);

    const couples = Math.min(wives.people.length, husbands.people.length);
    this.marryInOrder(husbands.ranked(couples, random), wives.ranked(couples, random));
    this.giveWivesOutside();
    this.warnOfUnpaired(wives, couples, "women", "husband");
    this.warnOfUnpaired(husbands, couples, "men", "wife");
  }

  private isMarried(person: number): boolean {
    const { dimension, married } = this.setting.marital;
    return this.people.value(person, dimension) === married;
  }

  /** Whether a founder is a man whose marital state may be changed. */
  private yields(founder: number): boolean {
    const { founding, marital } = this.setting;
    return this.people.sex(founder) === MALE && !founding.isGiven(founder, marital.dimension);
  }

  private listMarried(): void {
    const { people } = this;
    for (let founder = 0; founder < this.setting.founding.count; founder++) {
      if (!this.isMarried(founder)) continue;
      if (people.sex(founder) === FEMALE) this.wives.add(founder, people.born.get(founder));
      else this.marriedMen.push(founder);
    }
  }

  /** Lists those of `marriedMen` who still are, by number. */
  private listHusbands(): void {
    const men = this.marriedMen.copy().sort();
    for (let index = 0; index < men.length; index++) {
      if (this.isMarried(men[index])) this.husbands.add(men[index], this.people.born.get(men[index]));
    }
  }

  private marrySoonest(wanted: number): void {
    const { people, waitRandom } = this;
    const { world, founding, marital, clock } = this.setting;
    const { now } = world;
    const men = new IntList();
    for (let man = 0; wanted > 0 && man < founding.count; man++) {
      // Only men whose rate is already above zero: nobody is married at an age that the table rules out.
      if (this.yields(man) && !this.isMarried(man) && clock.preview(man, 0, now + 1e-6) < Infinity) men.push(man);
    }
    const due = new Float64Array(men.length);
    for (let index = 0; index < men.length; index++) {
      due[index] = clock.preview(men.items[index], -Math.log(waitRandom.uniform()), now + LONGEST_WAIT);
    }
    for (let index = 0; index < men.length; index++) {
      due[index] = Math.min(due[index], now + LONGEST_WAIT + waitRandom.uniform());
    }
    for (const index of orderOf(due).subarray(0, wanted)) {
      people.preset(men.items[index], marital.dimension, marital.married, now);
      this.marriedMen.push(men.items[index]);
    }
  }

  private unmarryLatest(surplus: number): void {
    const { people, since } = this;
    const { founding, marital } = this.setting;
    const { items, length } = this.marriedMen;
    const men = new IntList();
    const lateness = new FloatList();
    for (let index = 0; index < length; index++) {
      if (!this.yields(items[index])) continue;
      men.push(items[index]);
      lateness.push(-since.get(items[index]));
    }
    for (const index of orderOf(lateness.copy()).subarray(0, surplus)) {
      const man = men.items[index];
      const earlier = founding.earlierMarital(man);
      people.preset(
        man,
        marital.dimension,
        earlier,
        earlier === marital.single ? people.born.get(man) : since.get(man),
      );
    }
  }

  /** Marries those of the same rank in the order of their weddings, so that a man's first wife is married longest. */
  private marryInOrder(husbands: Int32Array, wives: Int32Array): void {
    const weddings = new Float64Array(wives.length);
    for (let rank = 0; rank < wives.length; rank++) weddings[rank] = this.since.get(wives[rank]);
    const order = orderOf(weddings);
    for (let index = 0; index < order.length; index++) this.marry(wives[order[index]], husbands[order[index]]);
  }

  private marry(wife: number, husband: number): void {
    const { kin } = this.setting;
    kin.marry(wife, husband);
    kin.spouseAtEntry.set(wife, husband);
    kin.wives.add(husband, 1);
    if (kin.wives.get(husband) > 1) return;
    kin.spouseAtEntry.set(husband, wife);
    this.since.set(husband, Math.max(this.since.get(wife), this.people.born.get(husband)));
  }

  /** Unpaired husbands, and those who are yet to immigrate, have one wife outside the simulation. */
  private giveWivesOutside(): void {
    const { people, marriedMen } = this;
    const { kin, founding } = this.setting;
    for (let person = founding.count; person < people.count; person++)
      if (people.sex(person) === MALE) marriedMen.push(person);
    for (let index = 0; index < marriedMen.length; index++) {
      const man = marriedMen.items[index];
      if (this.isMarried(man) && kin.wives.get(man) === 0) kin.wives.set(man, 1);
    }
  }

  private warnOfUnpaired({ people: { length } }: Spouses, couples: number, who: string, whom: string): void {
    if (length === couples) return;
    this.setting.world.warnings.push(
      `${length - couples} of the ${length} married ${who} at the start have no ${whom} among the ` +
        "founders. They stay married, to someone outside the simulation, and are never widowed.",
    );
  }
}

compilable({
  code: () => [FoundingCouples],
  uses: () => [FEMALE, FloatList, IntList, LONGEST_WAIT, MALE, orderOf, placesForCoWives],
});
