import type { Read } from "../../../engine/formulas/formula.js";
import { bind, type Term } from "../../../engine/formulas/terms.js";
import type { TallyVisitor } from "../../../engine/tally.js";
import { MomentAdder, type Source } from "./adders.js";
import type { Cells } from "./cells.js";
import { TRAIT, type WholeYearSum } from "./whole-years.js";

/** The value that a trait, given by its position, has in one of a tally's states. */
export type TraitOfState = (state: number, trait: number) => number;

/** Adds a sum to its cells from what a tally has counted. It reads each formula in the middle of a year of age. */
export function tallyReader(cells: Cells, whole: WholeYearSum, traitOf: TraitOfState): TallyVisitor {
  const { sum, growth, rewritten } = whole;
  let born = 0;
  // Here the state stands for the person. Besides traits, a rewritten formula reads only the date of birth.
  const read = ({ who, what }: Read): Term => {
    const trait = Number(what);
    return { at: who === TRAIT ? (state) => traitOf(state, trait) : () => born };
  };
  const source: Source = {
    termOf: (formula) => bind(rewritten.get(formula) ?? formula, { read }),
    refusalOf: () => () => {
      throw new Error(`The formula ${sum.x.text} was taken to be finite`);
    },
  };
  const adder = new MomentAdder(cells, [sum], source);
  function add(time: number, age: number, state: number, amount: number): void {
    born = time - age - 0.5;
    adder.add(state, time, amount);
  }
  if (sum.over === "people") return { stock: add };
  const meanOverMiddle = growth === 0 ? 1 : Math.sinh(growth / 2) / (growth / 2);
  return { exposure: (year, age, state, years) => add(year + 0.5, age, state, years * meanOverMiddle) };
}
