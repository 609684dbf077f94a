import { Plan } from "../../../processes/plan.js";
import type { Inputs } from "../inputs.js";
import { simulatedImmigrants } from "../limits.js";

/** Measured on the shipped scenarios, and rounded down. */
const BYTES_A_PERSON = { linked: 200, withMarket: 600, withHouseholds: 1000 };

/** For founders and immigrants, whom linked lives hold from the start. Births add to it as the run goes. */
export function memoryAtStart(inputs: Inputs): number {
  // Read from the tables, since compiling the rates would slow the loading of every point of a sweep.
  const usesCovariate = (covariate: string): boolean =>
    Object.values(inputs.rates).some(({ covariates }) => covariates.some(({ name }) => name === covariate)) ||
    inputs.adjustments.some(({ when }) => Object.hasOwn(when, covariate));
  const kind = inputs.households ? "withHouseholds" : inputs.marriageMarket ? "withMarket" : "linked";
  return new Plan(inputs).linksLivesIf(usesCovariate)
    ? (inputs.size + simulatedImmigrants(inputs)) * BYTES_A_PERSON[kind]
    : 0;
}
