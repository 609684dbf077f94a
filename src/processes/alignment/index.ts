import type { Clock, ClockOptions } from "../../engine/clock.js";
import type { Hazard } from "../../engine/hazard.js";
import type { Indicator } from "../../engine/indicators.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Alignment } from "../../rates/rate-table.js";
import { AlignedTotal } from "./aligned-total.js";
import { Cohorts } from "./cohorts.js";
import { RelativeRisks } from "./relative-risks.js";

/** A rate whose events are not left to each person's own clock. */
export interface SteeredRate {
  readonly name: string;
  readonly hazard: Hazard;
  /** The product of its relative risks that keep the average. */
  readonly risks: Hazard | undefined;
  readonly alignments: readonly Alignment[];
}

/**
 * Set-up, before the rates' own processes: comes between their clocks and what those do. The list that it returns
 * fills as the clocks are made, and the queue's owner calls each one's `happen` at its `nextTime`.
 */
export function steer(world: World, rates: readonly SteeredRate[], weight: number): readonly AlignedTotal[] {
  const timetables: AlignedTotal[] = [];
  if (rates.length === 0) return timetables;
  const cohorts = new Cohorts(world);

  function steeredClock(rate: SteeredRate, options: ClockOptions, make: (options: ClockOptions) => Clock): Clock {
    const dimension = world.space.indexOf(rate.name);
    const risks = rate.risks && new RelativeRisks(world, cohorts, rate.name, dimension, options, rate.risks);
    function strike(drawn: number, to: number): boolean {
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
      return new AlignedTotal(alignment, { world, cohorts, clock: options, weight, factor, strike });
    });
    timetables.push(...totals);
    function happen(person: number, to: number): void {
      for (const total of totals) if (total.governs(person, to)) return;
      strike(person, to);
    }
    const clock = make({ ...options, onFire: { happen } });
    return clock;
  }

  for (const rate of rates) world.steering.set(rate.hazard, (options, make) => steeredClock(rate, options, make));
  return timetables;
}
