import { Plan } from "../../../processes/plan.js";
import type { Process } from "../../../processes/user/types.js";
import type { Inputs } from "../inputs.js";
import { entrantsHeld } from "../limits.js";

/** Measured on the shipped scenarios, and rounded down. */
const BYTES_A_PERSON = { linked: 200, withMarket: 600, withHouseholds: 1000 };

/** It reads the tables, since compiling the rates would slow the loading of every point of a sweep. */
export function linksLives(inputs: Inputs, processes?: readonly Process[]): boolean {
  const usesCovariate = (covariate: string): boolean =>
    Object.values(inputs.rates).some(({ covariates }) => covariates.some(({ name }) => name === covariate)) ||
    inputs.adjustments.some(({ when }) => Object.hasOwn(when, covariate));
  return new Plan(inputs, processes).linksLivesIf(usesCovariate);
}

/** For the founders and immigrants of one community of linked lives. Births add to it as the run goes. */
export function linkedMemoryAtStart(inputs: Inputs): number {
  const kind = inputs.households ? "withHouseholds" : inputs.marriageMarket ? "withMarket" : "linked";
  return entrantsHeld(inputs) * BYTES_A_PERSON[kind];
}

/** Independent lives are not held, and so need nothing. */
export function memoryAtStart(inputs: Inputs): number {
  return inputs.communities !== undefined || linksLives(inputs) ? linkedMemoryAtStart(inputs) : 0;
}
