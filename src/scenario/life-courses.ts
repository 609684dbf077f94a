import type { Inputs } from "../models/lifecourse/inputs.js";
import { DEFAULT_MODEL } from "../models/registry.js";
import { InputError } from "../tables/problems.js";
import type { Scenario } from "./scenario.js";

export function hasLifeCourses({ model }: Pick<Scenario, "model">): boolean {
  return model === DEFAULT_MODEL;
}

/** The inputs, for a command or option that only the life-course model has. Any other model's scenario is refused. */
export function lifeCourseInputs(scenario: Scenario, what: string, fix = "Leave it out."): Inputs {
  if (hasLifeCourses(scenario)) return scenario.inputs as Inputs;
  const cause = `${what} needs the life-course model, and ${scenario.name} has \`model: ${scenario.model}\``;
  throw new InputError([{ cause, fix }]);
}
