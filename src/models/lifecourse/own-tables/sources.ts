import type { Formula, Read } from "../../../engine/formulas/formula.js";
import { type Binding, bind, type Term } from "../../../engine/formulas/terms.js";
import { FormulaWitness } from "../../../processes/formula-witness.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Source } from "./adders.js";

export const NOT_FINITE_FIX =
  "Make it finite for everyone, as with if(x > 0, 1 / x, 0), or leave those people out with `where`.";

/** Values of a world's people. `read` also gives those that a message shows. */
export function sourceIn(
  world: ProcessWorld,
  read: (read: Read) => Term,
  termOf: (formula: Formula) => Term = (formula) => bind(formula, { read }),
): Source {
  const binding: Binding = { read };
  return {
    termOf,
    refusalOf(written) {
      const witness = new FormulaWitness(world, written, binding);
      return (person, time, value) => {
        const what = Math.abs(value) < 1e100 ? "has no finite sum" : `gave ${value}`;
        throw witness.error(person, time, what, NOT_FINITE_FIX);
      };
    },
  };
}
