// Reads off each person's rate at this moment, and a ceiling for each age, where the rate has formulas.
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { CurrentRates } from "../../engine/current-rates.js";
import type { Follower } from "../../engine/followers.js";
import { Course, INSTANT } from "../../engine/formulas/course.js";
import type { Formula } from "../../engine/formulas/formula.js";
import { bind } from "../../engine/formulas/terms.js";
import type { Hazard } from "../../engine/hazard.js";
import type { FloatColumn } from "../../engine/records.js";
import { RateWitness, type WrittenRate } from "../formula-rates.js";
import type { ProcessWorld } from "../world.js";

export type Rates = Pick<CurrentRates, "of" | "ceiling">;

/** People who are older at the start of a year share one ceiling. */
const OLDEST = 130;
/** A curve that may have a peak is looked at this often, in years, and its ceiling is set this much higher. */
const PEAK_STEP = 1 / 52;
const PEAK_MARGIN = 1.1;

/** For each birth cohort, a value that nobody's formula passes in this calendar year. It rises as their lives change. */
class FormulaCeilings implements Follower {
  static readonly varying = ["year"];
  readonly course: Course;
  /** By the year, less the year of birth. */
  private readonly highest = new Float64Array(OLDEST + 1);
  private year: number;

  constructor(
    private readonly world: ProcessWorld,
    formula: Formula,
  ) {
    this.course = new Course(formula, (part) => bind(part, world.readers), 0);
    this.year = Math.floor(world.start);
    world.followers.add(this);
    world.on.census.listen(bound(this, this.openYear), "late");
  }

  refresh(person: number): void {
    const { course, highest } = this;
    const { now, people } = this.world;
    const cohort = this.cohortOf(people.born.get(person));
    const yearEnd = Math.floor(now) + 1;
    for (let time = now; time < yearEnd; ) {
      // Whatever has a closed form only rises or only falls within a piece.
      const end = Math.min(course.pieceEnd(person, time), yearEnd, course.isInvertible ? Infinity : time + PEAK_STEP);
      const most = Math.max(
        course.justAfter(person, time),
        course.term.at(person, Math.max(time + INSTANT, end - INSTANT)),
      );
      const ceiling = course.isInvertible ? most : most * PEAK_MARGIN;
      if (ceiling > highest[cohort] && ceiling < Infinity) highest[cohort] = ceiling;
      time = end;
    }
  }

  /** Of those from the age `low` to under `high`. */
  of(low: number, high: number): number {
    const { now } = this.world;
    let most = 0;
    for (let cohort = this.cohortOf(now - low); cohort <= this.cohortOf(now - high); cohort++)
      most = Math.max(most, this.highest[cohort]);
    return most;
  }

  private cohortOf(born: number): number {
    return Math.max(0, Math.min(OLDEST, this.year - Math.floor(born)));
  }

  private openYear(): void {
    const { people, now } = this.world;
    this.year = Math.floor(now);
    this.highest.fill(0);
    for (let person = 0; person < people.count; person++) if (people.isPresent(person)) this.refresh(person);
  }
}

/** What all the destinations of one rate share. */
interface Shared {
  readonly ceilings: readonly FormulaCeilings[];
  readonly witness: RateWitness;
}

class FormulaRates implements Rates {
  private readonly parts: readonly { readonly table: CurrentRates; readonly formula: FormulaCeilings }[];

  constructor(
    private readonly world: ProcessWorld,
    { parts }: WrittenRate,
    private readonly shared: Shared,
    origin: FloatColumn,
    destination: number,
  ) {
    this.parts = parts.map(({ hazard }, at) => ({
      table: new CurrentRates(world, hazard, origin, destination),
      formula: shared.ceilings[at],
    }));
  }

  of(person: number): number {
    const { now } = this.world;
    let sum = 0;
    let place = 0;
    for (const { table, formula } of this.parts) {
      const rate = table.of(person);
      const factor = rate > 0 ? formula.course.justAfter(person, now) : 0;
      if (!formula.course.isAllowed(factor)) throw this.shared.witness.outOfRange(person, now + INSTANT, place);
      sum += rate * factor;
      place++;
    }
    return sum;
  }

  ceiling(low: number, high: number): number {
    let sum = 0;
    for (const { table, formula } of this.parts) sum += table.ceiling(low, high) * formula.of(low, high);
    return sum;
  }
}

const sharedByWorld = new WeakMap<ProcessWorld, Map<WrittenRate, Shared>>();

/** Set-up: each person's rate of the move to one destination, with any formulas that the hazard stands in for. */
export function ratesOf(world: ProcessWorld, hazard: Hazard, origin: FloatColumn, destination: number): Rates {
  const written = world.hazards.writtenRateOf(hazard);
  if (written === undefined) return new CurrentRates(world, hazard, origin, destination);
  const known = sharedByWorld.get(world) ?? new Map<WrittenRate, Shared>();
  const shared = known.get(written) ?? {
    ceilings: written.parts.map(({ formula }) => new FormulaCeilings(world, formula)),
    witness: new RateWitness(world, written),
  };
  sharedByWorld.set(world, known.set(written, shared));
  return new FormulaRates(world, written, shared, origin, destination);
}

compilable({ code: () => [FormulaCeilings, FormulaRates], uses: () => [INSTANT, OLDEST, PEAK_MARGIN, PEAK_STEP] });
