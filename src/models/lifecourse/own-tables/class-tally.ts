import { compilable } from "../../../engine/compiler/compilable.js";
import { bind, type Term } from "../../../engine/formulas/terms.js";
import type { FloatColumn, IntColumn } from "../../../engine/records.js";
import { NO_EVENT, NO_STATE, Tally } from "../../../engine/tally.js";
import type { ProcessWorld } from "../../../processes/world.js";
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

/** Tallies people and years by Lexis triangle and class. A class has one value of each trait; the first varies fastest. */
export class ClassTally implements SpellTaker {
  static readonly inlined = ["classOf", "refresh"];
  readonly byGrowth: DiscountedTally[] = [];
  private readonly parts: readonly { readonly term: Term; readonly stride: number }[];
  private readonly current: IntColumn;

  constructor(
    private readonly world: ProcessWorld,
    readonly traits: readonly Trait[],
  ) {
    this.parts = traits.map(({ formula }, at) => ({
      term: bind(formula, world.readers),
      stride: classesOf(traits.slice(0, at)),
    }));
    this.current = world.people.int();
  }

  /** Set-up: the tally in which a year's weight grows at this rate. */
  withGrowth(growth: number): Tally {
    if (!this.byGrowth.some((one) => one.growth === growth)) {
      this.byGrowth.push(new DiscountedTally(this.world, classesOf(this.traits), growth));
    }
    return (this.byGrowth.find((one) => one.growth === growth) as DiscountedTally).tally;
  }

  begin(person: number, isFounder: boolean): void {
    const to = this.classOf(person);
    this.current.set(person, to);
    for (const one of this.byGrowth) one.enter(person, to, isFounder);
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

  private classOf(person: number): number {
    let number = 0;
    for (const { term, stride } of this.parts) number += Math.imul(term.at(person, 0), stride);
    return number | 0;
  }
}

compilable({ code: () => [DiscountedTally, ClassTally], uses: () => [NO_EVENT, NO_STATE] });
