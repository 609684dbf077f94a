import type { Findings } from "../../../../tables/problems.js";
import { smallCommunityDoubts } from "../communities.js";
import type { Loaded } from "./doubt.js";
import { fertilityDoubts } from "./fertility.js";
import { firstStateDoubts } from "./first-states.js";
import { mortalityDoubts } from "./mortality.js";
import { unknownParentDoubts } from "./unknown-parents.js";
import { unusedAdjustmentDoubts } from "./unused-adjustments.js";

const CHECKS = [
  mortalityDoubts,
  fertilityDoubts,
  firstStateDoubts,
  unknownParentDoubts,
  unusedAdjustmentDoubts,
  smallCommunityDoubts,
];

/** Warns of whatever the inputs imply that no population has, however it was read, unless `allowed` names it. */
export function warnOfImplausible(loaded: Loaded, allowed: readonly string[], findings: Findings): void {
  for (const { name, ...problem } of CHECKS.flatMap((check) => check(loaded))) {
    if (name === undefined) findings.notes.push(problem);
    else if (!allowed.includes(name)) {
      const fix = `${problem.fix} If you mean it, set \`allow: [${[...allowed, name].join(", ")}]\`.`;
      findings.warnings.push({ ...problem, cause: `${problem.cause} [${name}]`, fix });
    }
  }
}
