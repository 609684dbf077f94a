import { originWage } from "../equations.js";
import type { HiddenType, Household, Person, Sex, State } from "../household.js";
import { type Corridor, isAbroad, NO_CHANGE } from "../inputs.js";
import { Chooser } from "./chooser.js";
import { LogitChoice } from "./logit-choice.js";
import { Routes, softmax } from "./routes.js";
import type { Solution } from "./solution.js";
import {
  CHOICES_OF_A_COUPLE,
  coupleStep,
  marriedChoice,
  type Setting,
  type Step,
  singleStep,
  stayerStep,
} from "./steps.js";

/** Backward induction that goes only as far back as it is asked, in logit choices that the next household reuses. */
class Induction {
  /** Each year's choices, counted back from the horizon. Entry 0 is the year after the last, and stays all zero. */
  private readonly years: (readonly LogitChoice[])[] = [];
  private solved = 0;
  private horizon = 0;
  private step!: Step;

  constructor(private readonly newYear: () => LogitChoice[]) {
    this.years.push(newYear());
  }

  begin(lastYear: number, step: Step): void {
    [this.horizon, this.step, this.solved] = [lastYear + 1, step, 0];
  }

  readonly at = (year: number): readonly LogitChoice[] => {
    const { years, horizon } = this;
    while (this.solved < horizon - year) {
      const back = ++this.solved;
      years[back] ??= this.newYear();
      this.step(horizon - back, years[back], years[back - 1]);
    }
    return years[horizon - year];
  };
}

/** Solves one household after another, under one set of parameters. */
export class Solver {
  private readonly routes: Routes;
  private readonly setting: Setting;
  private readonly originWage: (person: Person, year: number) => number;
  private readonly scratch: Float64Array;
  private readonly single: Readonly<Record<Sex, Induction>>;
  private readonly married: Induction;
  /** Solves for wives who do not respond to the counterfactual. */
  private readonly baseline?: Solver;
  private latest?: Solution;

  constructor(readonly corridor: Corridor) {
    const { origins, places, parameters, whatIf } = corridor;
    const { discount, marriage_spouse_abroad: spouseAbroad } = parameters;
    this.routes = new Routes(corridor);
    this.setting = { origins, places: places.length, discount, spouseAbroad };
    this.originWage = originWage(corridor);
    this.scratch = new Float64Array(places.length);
    const induction = (length: number): Induction =>
      new Induction(() => Array.from({ length }, () => new LogitChoice(this.routes, this.scratch)));
    this.single = { male: induction(2), female: induction(2) };
    this.married = induction(CHOICES_OF_A_COUPLE);
    if (whatIf.wives === "held") this.baseline = new Solver({ ...corridor, whatIf: NO_CHANGE });
  }

  /** Quick in itself: the work is done when a year is first asked for. */
  solve(household: Household, type: HiddenType): Solution {
    const { corridor, setting } = this;
    const members = [household.male, household.female].filter((person) => person !== undefined);
    const firstYear = Math.min(...members.map(({ born }) => born)) + corridor.firstAge;
    const lastYear = Math.max(...members.map(({ born }) => born)) + corridor.lastAge;
    const isCouple = members.length === 2;
    const held = isCouple ? this.baseline?.solve(household, type) : undefined;

    const choosers = members.map((person) => new Chooser(corridor, this.routes, this.originWage, person, type));
    const married = isCouple ? this.married.at : undefined;
    if (married) this.married.begin(lastYear, coupleStep(setting, choosers[0], choosers[1], this.baseline?.married.at));
    for (const [at, { sex }] of members.entries()) {
      const step = type.mover ? singleStep(setting, choosers[at], sex, married) : stayerStep(setting, choosers[at]);
      this.single[sex].begin(lastYear, step);
    }

    const choiceOf = (sex: Sex, year: number, { place, legal, spouse }: State): LogitChoice | undefined => {
      if (this.latest !== solution) throw new Error("This solution was overwritten by its solver's next one");
      if (!(year >= firstYear && year <= lastYear)) throw new Error(`${year} is not in ${firstYear} to ${lastYear}`);
      if (household[sex]?.sex !== sex || (spouse && !isCouple)) throw new Error("The household lacks this member");
      if (!type.mover) return isAbroad(corridor, place) || spouse?.abroad ? undefined : this.single[sex].at(year)[0];
      if (!spouse) return this.single[sex].at(year)[legal ? 1 : 0];
      return this.married.at(year)[marriedChoice(sex, legal, spouse.legal, spouse.abroad)];
    };
    const solution: Solution = {
      lastYear,
      chances: (sex, year, state) => {
        if (held && sex === "female") return held.chances(sex, year, state);
        return choiceOf(sex, year, state)?.chances(state.place) ?? this.scratch.fill(0);
      },
      logChance: (sex, year, state, to) => {
        if (held && sex === "female") return held.logChance(sex, year, state, to);
        const isUnforeseen = sex === "male" && state.spouse?.abroad && !isAbroad(corridor, state.place);
        return choiceOf(sex, year, state)?.logChance(state.place, to, !isUnforeseen) ?? Number.NEGATIVE_INFINITY;
      },
    };
    this.latest = solution;
    return solution;
  }

  /** Given an unauthorised entry, the chance of each crossing. It is the same for everyone. */
  crossingChances(year: number, from: number, to: number): Float64Array {
    const values = this.routes.crossingValues(year, from, to);
    softmax(values);
    return values;
  }

  logCrossingChance(year: number, from: number, to: number, crossing: number): number {
    const values = this.routes.crossingValues(year, from, to);
    return values[crossing] - softmax(values);
  }
}
