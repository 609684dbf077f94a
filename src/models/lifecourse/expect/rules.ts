import { isDeepStrictEqual } from "node:util";
import { UNKNOWN } from "../../../engine/conditions.js";
import type { Hazard } from "../../../engine/hazard.js";
import type { EventKind } from "../../../engine/journal.js";
import type { Hazards } from "../../../processes/hazards.js";
import { AT_AGE } from "../../../processes/state-rules/age-changes.js";
import { ageSteps } from "../../../processes/state-rules/rules.js";
import type { Inputs } from "../inputs.js";
import { pastMoves } from "../simulation/imputed-history.js";
import { reachableValues } from "../simulation/reachable.js";

/** Something that happens at a rate. */
export interface Risk {
  readonly hazard: Hazard;
  /** A way out of the population, a birth, or the position of the dimension that it moves. */
  readonly effect: "exit" | "birth" | number;
  /** For an exit by duration: the position of the dimension whose last change it counts from. */
  readonly durationIn?: number;
  kind(state: number, to: number): number;
}

/** One of the things that can happen to someone in a state at an exact age. */
export interface Fate {
  readonly share: number;
  readonly kinds: readonly number[];
  /** Without this, the state stays. */
  readonly change?: "exit" | { readonly dimension: number; readonly value: number };
}

/** Something that happens on reaching an exact age. */
export interface Milestone {
  readonly age: number;
  /** The shares sum to 1. `isLate` is for someone who enters observation past the age. `mother` is her state at the birth. */
  fates(state: number, isLate: boolean, time: number, mother: number): readonly Fate[];
}

/** In the order in which ties are broken. */
export interface Rules {
  readonly risks: readonly Risk[];
  readonly milestones: readonly Milestone[];
}

/** A scenario's processes, as the equations need them: under observation, and in the unobserved past. */
export interface LifeRules {
  readonly kinds: readonly EventKind[];
  readonly newborn: number;
  readonly immigration: number;
  readonly observed: Rules;
  readonly past: Rules;
  /** For each of the user's dimensions, the values that a past can have. Undefined where nothing moves it. */
  readonly reachable: readonly (Set<number> | undefined)[];
}

/** The kinds of event are named in the order of a simulation's, so that the tables' rows are in the same order. */
export function lifeRules(inputs: Inputs, hazards: Hazards): LifeRules {
  const { space } = hazards;
  const kinds: EventKind[] = [];
  const define = (event: string, more: Partial<EventKind> = {}): number =>
    kinds.push({ event, from: "", to: "", detail: "", ...more }) - 1;
  const newborn = define("newborn", { isSilent: true });
  const immigration = inputs.immigrants.length > 0 ? define("immigration") : -1;

  const limits: Milestone[] = [];
  if (inputs.maxAge < Infinity) {
    const fates = [{ share: 1, kinds: [define("max-age", { isSilent: true })], change: "exit" } as const];
    limits.push({ age: inputs.maxAge, fates: () => fates });
  }
  const clockOf = (name: string): Pick<Risk, "durationIn"> => {
    const { durationIn } = hazards.table(name);
    return durationIn === undefined ? {} : { durationIn: space.indexOf(durationIn) };
  };
  const vital = (name: string, effect: Risk["effect"]): Risk[] => {
    if (!hazards.has(name)) return [];
    const byCause = (hazards.table(name).causes ?? [""]).map((detail) => define(name, { detail }));
    return [{ hazard: hazards.of(name), effect, ...clockOf(name), kind: (_, to) => byCause[to] }];
  };
  const exits = [...vital("death", "exit"), ...vital("emigration", "exit")];
  const births = vital("birth", "birth");

  const milestones: Milestone[] = [];
  if (inputs.retirement) {
    const dimension = space.indexOf("employment");
    const { values } = space.dimensions[dimension];
    const jobEnds = define("employment", { from: "E", to: values[0], detail: "retirement" });
    const retires = define("retirement");
    milestones.push({
      age: inputs.retirement.age,
      fates: (state, isLate) => [
        values[space.value(state, dimension)] === "E"
          ? { share: 1, kinds: [retires, jobEnds], change: { dimension, value: 0 } }
          : { share: 1, kinds: isLate ? [] : [retires] },
      ],
    });
  }

  for (const { age, dimension, chances, moves } of ageSteps(space, inputs.atAge)) {
    const { name, values } = space.dimensions[dimension];
    const kindOf = values.map((): number[] => []);
    for (const [from, to] of moves) {
      const words = { from: values[from], to: values[to], detail: AT_AGE };
      const known = kinds.findIndex((kind) => isDeepStrictEqual(kind, { event: name, ...words }));
      kindOf[from][to] = known < 0 ? define(name, words) : known;
    }
    milestones.push({
      age,
      fates(state, isLate, time, mother) {
        if (isLate) return [{ share: 1, kinds: [] }];
        const from = space.value(state, dimension);
        return [...chances(state, mother, UNKNOWN, time)].flatMap((share, value) =>
          share > 0
            ? [{ share, kinds: value === from ? [] : [kindOf[from][value]], change: { dimension, value } }]
            : [],
        );
      },
    });
  }

  const moves = pastMoves(inputs, hazards).map(({ dimension: name, hazard }): Risk => {
    const dimension = space.indexOf(name);
    const { values } = space.dimensions[dimension];
    const kindOf = values.map((): number[] => []);
    for (const [from, to] of space.movesIn(dimension, hazard)) {
      kindOf[from][to] = define(name, { from: values[from], to: values[to] });
    }
    return { hazard, effect: dimension, kind: (state, to) => kindOf[space.value(state, dimension)][to] };
  });
  const excess = hazards.excessMortality();
  const selection: Risk[] = excess ? [{ hazard: excess, effect: "exit", ...clockOf("death"), kind: () => -1 }] : [];
  return {
    ...{ kinds, newborn, immigration },
    reachable: reachableValues(inputs, space, pastMoves(inputs, hazards)),
    observed: { risks: [...exits, ...births, ...moves], milestones: [...limits, ...milestones] },
    past: { risks: [...selection, ...births, ...moves], milestones },
  };
}
