import type { ClockOptions, Effect, RateClock } from "../../engine/clock.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Hazard } from "../../engine/hazard.js";
import type { Indicator } from "../../engine/indicators.js";
import { NOBODY } from "../../engine/people.js";
import type { Alignment } from "../../rates/rate-table.js";
import type { ProcessDefinition } from "../definition.js";
import { type ProcessInputs, type ProcessWorld, weightOf } from "../world.js";
import { AlignedTotal } from "./aligned-total.js";
import { Cohorts } from "./cohorts.js";
import { RelativeRisks } from "./relative-risks.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly alignments?: readonly Alignment[];
  }
  interface Services {
    /** Every aligned total, once set-up is over. */
    alignment: readonly AlignedTotal[];
  }
}

/** A rate whose events are not left to each person's own clock. */
interface AlignedRate {
  readonly name: string;
  readonly hazard: Hazard;
  /** The product of its relative risks that keep the average. */
  readonly risks: Hazard | undefined;
  readonly alignments: readonly Alignment[];
}

function alignedRates({ inputs, hazards }: ProcessWorld): AlignedRate[] {
  return Object.keys(inputs.rates).flatMap((name) => {
    const risks = hazards.risks(name);
    const alignments = (inputs.alignments ?? []).filter(({ rate }) => rate === name);
    return risks || alignments.length > 0 ? [{ name, hazard: hazards.of(name), risks, alignments }] : [];
  });
}

/** Comes between an aligned rate's clock and what that clock does. */
class AlignedClock {
  readonly clock: RateClock;
  private readonly risks: RelativeRisks | undefined;
  readonly totals: readonly AlignedTotal[];
  private readonly effect: Effect | undefined;

  constructor(
    private readonly world: ProcessWorld,
    cohorts: Cohorts,
    rate: AlignedRate,
    options: ClockOptions,
    make: (options: ClockOptions) => RateClock,
  ) {
    const dimension = world.space.indexOf(rate.name);
    const [weight, applyEvent] = [weightOf(world.inputs), bound(this, this.applyEvent)];
    const factors = new Map<string, Indicator>();
    this.effect = options.onFire;
    this.risks = rate.risks && new RelativeRisks(world, cohorts, rate.name, dimension, options, rate.risks);
    this.totals = rate.alignments.map((alignment) => {
      const { name } = alignment;
      const factor = factors.get(name) ?? world.indicator(`${name}Factor`, { as: "mean", of: "flow", bySex: true });
      factors.set(name, factor);
      return new AlignedTotal(alignment, { world, cohorts, clock: options, weight, factor, applyEvent });
    });
    world.timetables.push(...this.totals);
    this.clock = make({ ...options, onFire: bound(this, this.fire) });
  }

  private fire(person: number, to: number): void {
    for (const total of this.totals) if (total.governs(person, to)) return;
    this.applyEvent(person, to);
  }

  private applyEvent(drawn: number, to: number): boolean {
    const person = this.risks === undefined ? drawn : this.risks.recipient(drawn, to);
    if (person === NOBODY) return false;
    this.effect?.(person, to);
    // An effect takes its own clock to have just fired, and may leave it alone.
    if (this.world.people.isPresent(person)) this.clock.review(person);
    return true;
  }
}

/** Later processes make the aligned rates' clocks. */
function setUp(world: ProcessWorld): readonly AlignedTotal[] {
  const cohorts = new Cohorts(world);
  const totals: AlignedTotal[] = [];
  for (const rate of alignedRates(world)) {
    world.clockWrappers.set(rate.hazard, (options, make) => {
      const aligned = new AlignedClock(world, cohorts, rate, options, make);
      totals.push(...aligned.totals);
      return aligned.clock;
    });
  }
  return totals;
}

const keysUsed = ({ adjustments, alignments }: ProcessInputs): string[] => [
  ...(adjustments.some(({ keepAverage }) => keepAverage) ? ["keepAverage"] : []),
  ...(alignments?.length ? ["align"] : []),
];

/** `align` and `keepAverage`, which give an event to another person than the one whose clock drew it. */
export const alignment: ProcessDefinition = {
  name: "alignment",
  linksLives: true,
  after: ["origins"],
  isOn: ({ inputs }) => keysUsed(inputs).length > 0,
  linksThrough: keysUsed,
  setUp,
};

compilable({ code: () => [AlignedClock], uses: () => [NOBODY] });
