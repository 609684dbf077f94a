import { InputError } from "../../../tables/problems.js";
import type { ExactCheck } from "../../entry.js";
import type { LoadedScenario } from "../../model.js";
import { type Plan, planOrRefuse } from "../expect/solve.js";
import { BRIEF, briefPlan, verify } from "../expect/verify.js";
import type { Inputs } from "../inputs.js";

/** Plans the exact answer for `what`, a command or a flag. `fix` is the advice for a scenario with users' processes. */
export function exactPlan({ inputs, processes = [] }: LoadedScenario, what: string, fix: string): Plan {
  if (processes.length === 0) return planOrRefuse(inputs as Inputs);
  const names = processes.map(({ name }) => `"${name}"`).join(", ");
  const cause = `${what} needs the exact answer, and there is none with a process of your own (${names})`;
  throw new InputError([{ cause, fix }]);
}

/** The check for `--verify`. It refuses at once a scenario that has no exact answer. */
export function fullCheck(scenario: LoadedScenario): ExactCheck {
  const plan = exactPlan(scenario, "--verify", "Leave out --verify, or --process.");
  return { isSaved: true, compare: (tables, options) => verify(plan, tables, options) };
}

/** The check for a report, made only where it costs little. The exact answer cannot allow for a user's process. */
export function briefCheck({ inputs, processes = [] }: LoadedScenario): ExactCheck | undefined {
  if (processes.length > 0) return undefined;
  return {
    isSaved: false,
    async compare(tables, options) {
      const plan = briefPlan(inputs as Inputs);
      return plan && verify(plan, tables, options, BRIEF);
    },
  };
}
