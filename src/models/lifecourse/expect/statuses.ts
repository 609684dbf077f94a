import { FEMALE, sexOf } from "../../../engine/dimensions.js";
import type { Hazard } from "../../../engine/hazard.js";
import type { StateSpace } from "../../../engine/states.js";
import type { Hazards } from "../../../processes/hazards.js";
import type { Inputs } from "../inputs.js";

/** The bin of a duration that has run since birth, and so is the age. It also stands for one that no rate reads. */
export const SINCE_BIRTH = -1;
/** The clock of time since the last birth. A dimension's clock has the dimension's position, which is never sex's. */
export const BIRTH_CLOCK = 0;

/** All that a person's rates can depend on, but for age and year. */
export interface Status {
  readonly state: number;
  readonly parity: number;
  /** By clock: how many ticks of the calendar's grid have passed since it was last reset. */
  readonly bins: readonly number[];
}

/** Finds the schedule of a hazard that holds in a state, at a parity. */
export function scheduleFinder(space: StateSpace, hazard: Hazard): (state: number, parity: number) => number {
  const contexts = space.locate(hazard);
  return (state, parity) =>
    hazard.scheduleOfContext[
      contexts.counters.reduce((at, { top, stride }) => at + Math.min(parity, top) * stride, contexts.of(state))
    ];
}

/** For each schedule, the duration from which its rates no longer change. */
function settlingDurations({ schedules, ages, durations }: Hazard): number[] {
  return schedules.map(({ rates }) => {
    let last = 0;
    for (const cells of rates) {
      for (let cell = 0; cell < cells.length; cell++) {
        const band = Math.floor(cell / ages.length) % durations.length;
        if (band > last && cells[cell] !== cells[cell - ages.length]) last = band;
      }
    }
    return durations.breaks[last];
  });
}

/** Numbers every status. A duration is kept only where, and for as long as, it can change a rate. */
export class Statuses {
  readonly space: StateSpace;
  /** Higher parities count as this one. */
  readonly topParity: number;
  /** Whether a given parity says something about a woman's past. */
  readonly countsBirths: boolean;
  readonly size: number;
  readonly hasDurations: boolean;
  /** By state and parity: the first status, and each clock's last bin. */
  private readonly blocks: { state: number; parity: number; first: number; tops: number[] }[] = [];
  private listed?: Status[];

  constructor(
    inputs: Inputs,
    hazards: Hazards,
    readonly ticksAYear: number,
  ) {
    const { space } = hazards;
    this.space = space;
    this.countsBirths = hazards.has("birth") && (hazards.usesCovariate("parity") || hazards.usesDuration());
    const levels = Object.keys(inputs.rates).flatMap((name) =>
      hazards.of(name).covariates.flatMap(({ name, levels }) => (name === "parity" ? [levels - 1] : [])),
    );
    const given = this.countsBirths ? [...inputs.founders, ...inputs.immigrants] : [];
    this.topParity = given.reduce((top, { parity = -1 }) => Math.max(top, parity + 1), Math.max(0, ...levels));

    const cases = Array.from({ length: space.size * (this.topParity + 1) }, (_, at) => ({
      state: at % space.size,
      parity: Math.floor(at / space.size),
    }));
    const topsByClock = space.dimensions.map(({ name }, clock) => {
      const own = clock === BIRTH_CLOCK ? "birth" : name;
      const rates = Object.keys(inputs.rates).filter((rate) => rate === own || inputs.rates[rate].durationIn === name);
      if (rates.length === 0) return cases.map(() => SINCE_BIRTH);
      // A clock runs on through changes in everything else, so it is kept as long as any of them could need it.
      const spells = cases.map(
        ({ state, parity }) => 2 * (clock === BIRTH_CLOCK ? parity : space.value(state, clock)) + sexOf(state),
      );
      const longest: number[] = [];
      for (const rate of rates) {
        const settling = settlingDurations(hazards.of(rate));
        const scheduleOf = scheduleFinder(space, hazards.of(rate));
        for (const [at, { state, parity }] of cases.entries()) {
          longest[spells[at]] = Math.max(longest[spells[at]] ?? 0, settling[scheduleOf(state, parity)]);
        }
      }
      return spells.map((spell, at) => {
        const isChildless = this.topParity > 0 && cases[at].parity === 0;
        const isNeverReset = clock === BIRTH_CLOCK && (isChildless || (spell & 1) !== FEMALE);
        return longest[spell] === 0 || isNeverReset ? SINCE_BIRTH : Math.ceil(longest[spell] * ticksAYear) + 1;
      });
    });
    let size = 0;
    for (const [at, one] of cases.entries()) {
      const tops = topsByClock.map((ofClock) => ofClock[at]);
      this.blocks.push({ ...one, first: size, tops });
      size += tops.reduce((product, top) => product * (top + 2), 1);
    }
    this.size = size;
    this.hasDurations = size > cases.length;
  }

  /** Made when first wanted, so that a space too large to solve can be measured and refused. */
  get all(): readonly Status[] {
    this.listed ??= this.blocks.flatMap(({ state, parity, tops }) =>
      tops
        .reduce<number[][]>(
          (heads, top) => heads.flatMap((head) => Array.from({ length: top + 2 }, (_, bin) => [...head, bin - 1])),
          [[]],
        )
        .map((bins) => ({ state, parity, bins })),
    );
    return this.listed;
  }

  /** A parity or a bin past the last counts as the last. */
  indexOf({ state, parity, bins }: Status): number {
    const { first, tops } = this.blocks[Math.min(parity, this.topParity) * this.space.size + state];
    return first + tops.reduce((at, top, clock) => at * (top + 2) + Math.min(bins[clock], top) + 1, 0);
  }

  atBirth(state: number): number {
    return this.indexOf({ state, parity: 0, bins: this.space.dimensions.map(() => SINCE_BIRTH) });
  }

  /** The status with a dimension's value and bin replaced. */
  moved(status: Status, dimension: number, value: number, bin: number): Status {
    const state = this.space.with(status.state, dimension, value);
    return { state, parity: status.parity, bins: status.bins.with(dimension, bin) };
  }

  /** The two bins, with their shares, whose mean is a duration that is known exactly at `time`. */
  binsFor(duration: number, time: number): [bin: number, share: number][] {
    const lastTick = Math.floor(time * this.ticksAYear + 1e-7);
    const place = Math.max(0, lastTick + 0.5 - (time - duration) * this.ticksAYear);
    const bin = Math.floor(place);
    return [
      [bin, bin + 1 - place],
      [bin + 1, place - bin],
    ];
  }
}
