import { planOrRefuse } from "../models/lifecourse/expect/solve.js";
import { BRIEF, briefPlan, verify } from "../models/lifecourse/expect/verify.js";
import type { Inputs } from "../models/lifecourse/inputs.js";
import type { WriteOptions } from "../output/write-run.js";

/** For `--verify`. It refuses at once a scenario that has no exact answer. */
export function fullCheck(inputs: Inputs): WriteOptions["check"] {
  const plan = planOrRefuse(inputs);
  return { isSaved: true, compare: (tables, options) => verify(plan, tables, options) };
}

/** For a report, where it costs little. */
export function briefCheck(inputs: Inputs): WriteOptions["check"] {
  return {
    isSaved: false,
    async compare(tables, options) {
      const plan = briefPlan(inputs);
      return plan && verify(plan, tables, options, BRIEF);
    },
  };
}
