// Adds a sum to its cells from what a tally has counted. Each formula is read in the middle of a year of age.

import type { Read } from "../../../engine/formulas/formula.js";
import { bind, type Term } from "../../../engine/formulas/terms.js";
import type { Tally, TallyVisitor } from "../../../engine/tally.js";
import { EVENT, EventInHand, kindsNamed, type NamedEvents, wordRead } from "../../../processes/event-words.js";
import type { Counts } from "../results/counts.js";
import { MomentAdder, type Source } from "./adders.js";
import type { Cells } from "./cells.js";
import { classesOf, TRAIT, type WholeYearSum } from "./whole-years.js";

/** A sum that is read from a tally once the run is over. */
export interface Deferred {
  readonly cells: Cells;
  readonly whole: WholeYearSum;
  /** One of a `ClassTally`. Missing where the run's own tally has all that the sum needs. */
  readonly tally?: Tally;
}

/** Whether the run's tally has all that a sum needs. It keeps years by state, and events by sex alone. */
export function isInRunsTally({ sum, traits, growth }: WholeYearSum): boolean {
  return growth === 0 && traits.every(({ dimension }) => (sum.events ? dimension === 0 : dimension !== undefined));
}

/** In its formulas, the tally's state stands for the person. */
class TallyReader {
  private born = 0;
  private readonly inHand = new EventInHand();
  private readonly adder: MomentAdder;

  constructor(
    private readonly deferred: Deferred,
    private readonly counts: Counts,
  ) {
    const { sum, rewritten } = deferred.whole;
    const source: Source = {
      termOf: (formula) => bind(rewritten.get(formula) ?? formula, { read: (read) => this.read(read) }),
      refusalOf: () => () => {
        throw new Error(`The formula ${sum.x.text} was taken to be finite`);
      },
    };
    this.adder = new MomentAdder(deferred.cells, [sum], source);
  }

  visitor(): TallyVisitor {
    const { sum, growth } = this.deferred.whole;
    if (sum.events) return { events: this.eventReader(sum.events) };
    if (sum.over === "people") return { stock: (date, age, state, count) => this.add(date, age, state, count) };
    const meanOverMiddle = growth === 0 ? 1 : Math.sinh(growth / 2) / (growth / 2);
    return { exposure: (year, age, state, years) => this.add(year + 0.5, age, state, years * meanOverMiddle) };
  }

  private eventReader(events: NamedEvents): TallyVisitor["events"] {
    const { tally, whole } = this.deferred;
    const kinds = kindsNamed(events, this.counts.kinds);
    const isNamed = new Set(kinds);
    const classes = classesOf(whole.traits);
    return (year, age, sex, kind, count) => {
      const pair = 2 * kind + sex;
      this.inHand.kind = tally ? kinds[Math.floor(pair / classes)] : kind;
      if (isNamed.has(this.inHand.kind)) this.add(year + 0.5, age, tally ? pair % classes : sex, count);
    };
  }

  private add(time: number, age: number, state: number, amount: number): void {
    this.born = time - age - 0.5;
    this.adder.add(state, time, amount);
  }

  /** Besides traits and an event's words, a rewritten formula reads only the date of birth. */
  private read(read: Read): Term {
    const { space, kinds } = this.counts;
    const { whole, tally } = this.deferred;
    if (read.who === EVENT) return wordRead(read, whole.sum.events as NamedEvents, kinds, this.inHand);
    if (read.who !== TRAIT) return { at: () => this.born };
    const { count, dimension = 0 } = whole.traits[Number(read.what)];
    const stride = classesOf(whole.traits.slice(0, Number(read.what)));
    return { at: tally ? (state) => Math.floor(state / stride) % count : (state) => space.value(state, dimension) };
  }
}

export function readTally(deferred: Deferred, counts: Counts): void {
  (deferred.tally ?? counts).visit(new TallyReader(deferred, counts).visitor());
}
