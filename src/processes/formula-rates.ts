// A rate with formulas, as a run takes it: its parts, its clock, and the errors that it can stop the run with.

import type { ClockOptions } from "../engine/clock.js";
import { FormulaClock, type RateFaults } from "../engine/formula-clock.js";
import type { RatePart } from "../engine/formula-rate.js";
import { bind } from "../engine/formulas/terms.js";
import type { World } from "../engine/world.js";
import type { WrittenFormula } from "../formulas/scope.js";
import type { InputError } from "../tables/problems.js";
import { FormulaWitness, type WitnessedWorld } from "./formula-witness.js";

/** A table, times the product of the formulas that the scenario wrote. */
export interface WrittenPart extends RatePart {
  readonly factors: readonly WrittenFormula[];
}

export interface WrittenRate {
  readonly name: string;
  readonly parts: readonly WrittenPart[];
}

/** Assumed: twice a week, and so above any process that demographers model. */
export const USUAL_MAX_RATE = 100;
/** In years: half a minute. A rate is shown this long after it leaves its range, where its value says more than 0. */
const SHOWN_AFTER = 1e-6;

/** Names the formula at fault, the person and the values. Make it during set-up. */
export class RateWitness {
  /** By part, then factor. */
  private readonly factors;

  constructor(
    private readonly world: World & WitnessedWorld,
    private readonly rate: WrittenRate,
  ) {
    this.factors = rate.parts.map(({ factors }) =>
      factors.map((written) => ({
        term: bind(written.formula, world.readers),
        witness: new FormulaWitness(world, written),
      })),
    );
  }

  /** `part` is -1 where it is not known. */
  outOfRange(person: number, time: number, part: number): InputError {
    const suspects = this.factors[part] ?? this.factors.flat();
    const values = suspects.map(({ term }) => term.at(person, time));
    const at = values.findIndex((value) => !(value >= 0 && value < Infinity));
    const value = values[at];
    const what =
      at < 0 ? "has no finite sum" : value < 0 ? `turns negative (${Number(value.toPrecision(3))})` : `gives ${value}`;
    const fix =
      value < 0
        ? "A rate or a multiplier must be 0 or more. A regression of log rates needs exp(…); write max(0, …) if 0 is meant there."
        : "Look for a division by 0, a number too large or too small to hold, or the logarithm, root or power of a negative number.";
    return suspects[Math.max(0, at)].witness.error(person, time, `in the ${this.rate.name} rates ${what}`, fix);
  }

  /** Blames the first formula, where none can be told from the others. */
  error(person: number, what: string, fix: string): InputError {
    const all = this.factors.flat();
    const which = all.length > 1 ? `or another in the ${this.rate.name} rates` : `in the ${this.rate.name} rates`;
    return all[0].witness.error(person, this.world.now, `${which} ${what}`, fix);
  }
}

/** Set-up: the clock of a rate with formulas. */
export function formulaClock(
  world: World & WitnessedWorld,
  rate: WrittenRate,
  options: ClockOptions,
  maxRate = USUAL_MAX_RATE,
): FormulaClock {
  const witness = new RateWitness(world, rate);
  const faults: RateFaults = {
    outOfRange(person) {
      const time = world.now + SHOWN_AFTER;
      return witness.outOfRange(person, time, clock.faultyPart(person, time));
    },
    restless: (person) =>
      witness.error(person, "jumps too often to be followed", "Use wider steps, or a smooth curve."),
    flood: (person) =>
      witness.error(
        person,
        `gives over ${maxRate} events a year`,
        "Check that the rates are per person-year, or raise maxRate.",
      ),
  };
  const clock = new FormulaClock(world, { ...options, parts: rate.parts, readers: world.readers, faults, maxRate });
  return clock;
}
