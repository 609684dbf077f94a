import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { bind, type Term } from "../../../engine/formulas/terms.js";
import type { FloatColumn, IntColumn } from "../../../engine/records.js";
import { NO_EVENT, NO_STATE, Tally } from "../../../engine/tally.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { areAlike } from "./declared.js";
import type { SpellTaker } from "./recorder.js";
import { classesOf, type Trait } from "./whole-years.js";

/** With more classes than this, as where each cohort has its own, most of a dense tally would stay empty. */
const MAX_DENSE_CLASSES = 128;
/** The terms of an exponential's series that are within a tally's rounding, up to the fastest growth. */
const TERMS = 7;

/** A tally whose clock runs through each year at the pace of a discount, so that its years are discounted ones. */
class DiscountedTally {
  static readonly inlined = ["add", "warped"];
  readonly tally: Tally;
  private readonly born: FloatColumn | undefined;
  /** Of the share of a year's integral that has passed, as a polynomial in time. The highest power's is first. */
  private readonly coefficients: readonly { readonly value: number }[];

  constructor(
    private readonly world: ProcessWorld,
    classes: number,
    readonly growth: number,
  ) {
    const { start, end, size, people } = world;
    this.tally = new Tally(start, end, classes, 0, classes <= MAX_DENSE_CLASSES ? size : 0);
    this.born = growth === 0 ? undefined : people.float();
    const terms = [1];
    while (terms.length < TERMS) terms.unshift((terms[0] * growth) / (terms.length + 1));
    const total = terms.reduce((sum, term) => sum + term);
    this.coefficients = terms.map((term) => ({ value: term / total }));
  }

  enter(person: number, to: number, isFounder: boolean): void {
    const { born, world } = this;
    if (born === undefined) this.tally.enter(world.people.born.get(person), world.now, to, isFounder);
    else {
      born.set(person, this.warped(world.people.born.get(person)));
      this.tally.enter(born.get(person), this.warped(world.now), to, false);
    }
  }

  add(person: number, from: number, to: number): void {
    const { born, world } = this;
    if (born === undefined) this.tally.add(world.people.born.get(person), world.now, from, to, NO_EVENT, 0);
    else this.tally.add(born.get(person), this.warped(world.now), from, to, NO_EVENT, 0);
  }

  private warped(time: number): number {
    const year = Math.floor(time);
    let share = 0;
    for (const { value } of this.coefficients) share = (share + value) * (time - year);
    return year + share;
  }
}

/** Counts some kinds of event. Its own kinds are pairs of one of those and a class, in which the class varies fastest. */
class EventTally {
  static readonly inlined = ["add"];
  readonly tally: Tally;
  /** For each of the world's kinds, the number of its first pair, or NO_EVENT. */
  private readonly firstPairs: Int32Array;

  constructor(
    private readonly world: ProcessWorld,
    classes: number,
    readonly kinds: readonly number[],
  ) {
    const { start, end, size } = world;
    const pairs = classes * kinds.length;
    // A tally has two counts a kind, for the sexes. Here they serve two pairs.
    this.tally = new Tally(start, end, 0, Math.ceil(pairs / 2), pairs <= 3 * MAX_DENSE_CLASSES ? size : 0);
    this.firstPairs = new Int32Array(world.kinds.length).fill(NO_EVENT);
    for (const [at, kind] of kinds.entries()) this.firstPairs[kind] = at * classes;
  }

  enter(person: number): void {
    this.tally.enter(this.world.people.born.get(person), this.world.now, NO_STATE, false);
  }

  add(person: number, kind: number, before: number): void {
    const { world } = this;
    if (this.firstPairs[kind] === NO_EVENT) return;
    const pair = this.firstPairs[kind] + before;
    this.tally.add(world.people.born.get(person), world.now, NO_STATE, NO_STATE, pair >> 1, pair & 1);
  }
}

/** Tallies people, years and events by Lexis triangle and class. A class has one value of each trait; the first varies fastest. */
export class ClassTally implements SpellTaker {
  static readonly inlined = ["classOf", "refresh", "countEvent"];
  private readonly byGrowth: DiscountedTally[] = [];
  private readonly byKinds: EventTally[] = [];
  private readonly parts: readonly { readonly term: Term; readonly stride: number }[];
  /** NO_STATE until the person's entry has been counted. */
  private readonly current: IntColumn;

  constructor(
    private readonly world: ProcessWorld,
    readonly traits: readonly Trait[],
  ) {
    this.parts = traits.map(({ formula }, at) => ({
      term: bind(formula, world.readers),
      stride: classesOf(traits.slice(0, at)),
    }));
    this.current = world.people.int(NO_STATE);
  }

  get tallies(): Tally[] {
    return [...this.byGrowth, ...this.byKinds].map(({ tally }) => tally);
  }

  /** Set-up: the tally of these kinds of event. */
  withKinds(kinds: readonly number[]): Tally {
    const known = this.byKinds.find((one) => areAlike(one.kinds, kinds));
    if (known) return known.tally;
    if (this.byKinds.length === 0) this.world.on.recorded.listen(bound(this, this.countEvent));
    const added = new EventTally(this.world, classesOf(this.traits), kinds);
    this.byKinds.push(added);
    return added.tally;
  }

  /** Set-up: the tally in which a year's weight grows at this rate. */
  withGrowth(growth: number): Tally {
    const known = this.byGrowth.find((one) => one.growth === growth);
    if (known) return known.tally;
    const added = new DiscountedTally(this.world, classesOf(this.traits), growth);
    this.byGrowth.push(added);
    return added.tally;
  }

  begin(person: number, isFounder: boolean): void {
    const to = this.classOf(person);
    this.current.set(person, to);
    for (const one of this.byGrowth) one.enter(person, to, isFounder);
    for (const one of this.byKinds) one.enter(person);
  }

  refresh(person: number): void {
    const from = this.current.get(person);
    const to = this.classOf(person);
    if (to === from) return;
    this.current.set(person, to);
    for (const one of this.byGrowth) one.add(person, from, to);
  }

  end(person: number): void {
    for (const one of this.byGrowth) one.add(person, this.current.get(person), NO_STATE);
  }

  private countEvent(person: number, kind: number): void {
    const current = this.current.get(person);
    const before = current === NO_STATE ? this.classOf(person) : current;
    for (const one of this.byKinds) one.add(person, kind, before);
  }

  private classOf(person: number): number {
    let number = 0;
    for (const { term, stride } of this.parts) number += Math.imul(term.at(person, 0), stride);
    return number | 0;
  }
}

compilable({ code: () => [DiscountedTally, EventTally, ClassTally], uses: () => [NO_EVENT, NO_STATE] });
