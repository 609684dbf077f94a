import type { Clock, ClockOptions } from "../../engine/clock.js";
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

/** Comes between the aligned rates' clocks, which later processes make, and what those clocks do. */
function setUp(world: ProcessWorld): void {
  const weight = weightOf(world.inputs);
  const cohorts = new Cohorts(world);

  function alignedClock(rate: AlignedRate, options: ClockOptions, make: (options: ClockOptions) => Clock): Clock {
    const dimension = world.space.indexOf(rate.name);
    const risks = rate.risks && new RelativeRisks(world, cohorts, rate.name, dimension, options, rate.risks);
    function applyEvent(drawn: number, to: number): boolean {
      const person = risks === undefined ? drawn : risks.recipient(drawn, to);
      if (person === NOBODY) return false;
      options.onFire?.happen(person, to);
      // An effect takes its own clock to have just fired, and leaves it alone.
      if (world.people.isPresent(person)) clock.review(person);
      return true;
    }
    const factors = new Map<string, Indicator>();
    const totals = rate.alignments.map((alignment) => {
      const { name } = alignment;
      const factor = factors.get(name) ?? world.indicator(`${name}Factor`, { as: "mean", of: "flow", bySex: true });
      factors.set(name, factor);
      return new AlignedTotal(alignment, { world, cohorts, clock: options, weight, factor, applyEvent });
    });
    world.timetables.push(...totals);
    function happen(person: number, to: number): void {
      for (const total of totals) if (total.governs(person, to)) return;
      applyEvent(person, to);
    }
    const clock = make({ ...options, onFire: { happen } });
    return clock;
  }

  for (const rate of alignedRates(world))
    world.clockWrappers.set(rate.hazard, (options, make) => alignedClock(rate, options, make));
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
