// Warns of tables that count families which the run does not hold in full.
import { SEX } from "../../../../engine/dimensions.js";
import type { Read } from "../../../../engine/formulas/formula.js";
import { SELF } from "../../../../formulas/names.js";
import type { Problem } from "../../../../tables/problems.js";
import type { Inputs } from "../../inputs.js";
import { KINDS } from "../../kinship/relatives.js";
import { type DeclaredTable, KIN } from "../../own-tables/declared.js";

const isCountOfChildren = ({ who, what, name }: Read): boolean =>
  who === SELF && what === "count" && name === "children";

/** The name of a count of descendants that is read, if any is. */
function descendantsIn(reads: readonly Read[]): string | undefined {
  const kind = KINDS.find(
    ({ name, descends }) => descends && reads.some((one) => one.who === KIN && one.name === name),
  );
  return kind?.name ?? (reads.some(isCountOfChildren) ? "children" : undefined);
}

/** `reads` has all that the table's formulas read. */
export function kinDoubts({ name, place }: DeclaredTable, reads: readonly Read[], inputs: Inputs): Problem[] {
  const doubts: Problem[] = [];
  const descendants = descendantsIn(reads);
  if (descendants && !inputs.marriageMarket && !reads.some((one) => one.what === "state" && one.name === SEX.name)) {
    doubts.push({
      ...place,
      cause: `without a marriage market no man has ${descendants}, and the table "${name}" counts men and women together`,
      fix: "Add `sex` to `by`, or `where: \"sex == 'female'\"`.",
    });
  }
  const countsKin = descendants !== undefined || reads.some(({ who }) => who === KIN);
  if (countsKin && [...inputs.founders, ...inputs.immigrants].some(({ age }) => age.high > 0)) {
    doubts.push({
      ...place,
      cause: `the table "${name}" counts only simulated kin, and so too few: founders' families are incomplete, immigrants have none, and a child born outside marriage has no father`,
      fix: "Trust it for women born during the run, and see the column `biased` of kinship.csv.",
    });
  }
  return doubts;
}
