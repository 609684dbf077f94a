import type { ClockOptions } from "../../engine/clock.js";
import { compilable } from "../../engine/compiler/compilable.js";
import { SEX } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import type { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { Sequence } from "../../engine/random.js";
import type { Stream } from "../../engine/stream.js";
import { headcount } from "../../tables/cells.js";
import type { ProcessWorld } from "../world.js";
import type { Cohorts } from "./cohorts.js";
import { type Rates, ratesOf } from "./formula-rates.js";
import { drawByWeight } from "./weighted-draw.js";

/**
 * Relative risks that keep the average. Clocks run at the rates without them, so each sex and age has the table's
 * number of events, and each event goes to one of that sex and age in proportion to rate times risk. The person whose
 * clock fired is a draw in proportion to the rate, and so serves as the first try of a rejection sampler.
 */
export class RelativeRisks {
  static readonly varying = ["lost", "firstLost"];
  static readonly inlined = ["weightOf"];
  /** By destination. */
  private readonly rates: readonly Rates[];
  private readonly risks: readonly Rates[];
  private readonly ownRandom: Stream;
  private readonly random: Sequence;
  private lost = 0;
  private firstLost = "";

  /** `dimension` is the one that the rate drives, or -1. */
  constructor(
    private readonly world: ProcessWorld,
    private readonly cohorts: Cohorts,
    private readonly rate: string,
    private readonly dimension: number,
    { hazard, origin }: ClockOptions,
    risks: Hazard,
  ) {
    const destinations = world.space.dimensions[dimension]?.values ?? world.hazards.table(rate).causes ?? [rate];
    this.rates = destinations.map((_, to) => ratesOf(world, hazard, origin, to));
    this.risks = destinations.map((_, to) => ratesOf(world, risks, origin, to));
    this.ownRandom = world.stream(`${rate}: kept`);
    this.random = world.sequence(`${rate}: handed on`);
    world.on.ended.listen(() => this.warnOfLost());
  }

  /** Who has the event that fell to `person`. NOBODY if all of their sex and age have a risk of zero. */
  recipient(person: number, to: number): number {
    const { world, random, dimension } = this;
    const { people } = world;
    const rates = this.rates[to];
    const risks = this.risks[to];
    const age = Math.floor(world.age(person));
    const highestRisk = risks.ceiling(age, age + 1);
    if (this.ownRandom.uniform(person) * highestRisk < risks.of(person)) return person;

    const from = dimension < 0 ? 0 : people.value(person, dimension);
    const year = Math.floor(world.now) - age;
    const older = this.cohorts.of(people.sex(person), year - 1);
    const younger = this.cohorts.of(people.sex(person), year);
    const size = older.length + younger.length;
    const ceiling = highestRisk * rates.ceiling(age, age + 1);
    // After as many tries as there are people, it is cheaper to look at them all.
    for (let tries = 0; tries < size; tries++) {
      const place = random.below(size);
      const other = place < older.length ? older.items[place] : younger.items[place - older.length];
      const weight = this.weightOf(other, age, from, to);
      if (weight > 0 && random.uniform() * ceiling < weight) return other;
    }
    return this.drawFromAll([older, younger], person, from, to);
  }

  /** Someone's rate times their risk, if they are of this age and in this state. */
  private weightOf(other: number, age: number, from: number, to: number): number {
    const { world, dimension } = this;
    if (Math.floor(world.age(other)) !== age || (dimension >= 0 && world.people.value(other, dimension) !== from))
      return 0;
    return this.rates[to].of(other) * this.risks[to].of(other);
  }

  private drawFromAll(lists: readonly IntList[], person: number, from: number, to: number): number {
    const { world } = this;
    const age = Math.floor(world.age(person));
    const chosen = drawByWeight(lists, (other) => this.weightOf(other, age, from, to), this.random);
    if (chosen === NOBODY && this.lost++ === 0) {
      this.firstLost = `${Math.floor(world.now)}: ${SEX.values[world.people.sex(person)]}, aged ${age}`;
    }
    return chosen;
  }

  private warnOfLost(): void {
    if (this.lost === 0) return;
    this.world.warnings.push(
      `keepAverage: ${headcount(this.lost)} simulated ${this.rate} events did not happen, because nobody of that sex ` +
        `and age had a risk above zero, so the average is below the table's. The first was in ${this.firstLost}. ` +
        "Use a small `multiply` in place of 0, or simulate more people.",
    );
  }
}

compilable({ code: () => [RelativeRisks] });
