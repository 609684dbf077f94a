import { sumOf } from "../../../engine/collections.js";
import { Draws } from "../../../engine/formulas/draws.js";
import type { Read } from "../../../engine/formulas/formula.js";
import { bind, Constant } from "../../../engine/formulas/terms.js";
import { totalCount } from "../../../population/entrants.js";
import type { Inputs } from "../inputs.js";

/** Enough for a mean to within a few percent, and the same in every run. */
const DRAWS = 2000;

/** Roughly, each attribute's mean among the founders. `start` is read for a woman of their mean age, in the first states. */
export function typicalAttributes({
  attributes = [],
  founders,
  start,
}: Pick<Inputs, "attributes" | "founders" | "start">): Map<string, number> {
  const means = new Map<string, number>();
  const everyone = totalCount(founders);
  const born =
    start - sumOf(founders, ({ age, count }) => (count * (age.low + Math.min(age.high, age.low + 5))) / 2) / everyone;
  const usual = ({ what, name = "" }: Read): number =>
    what === "born" || what === "since" ? born : what === "attribute" ? (means.get(name) ?? 0) : 0;
  for (const [at, rule] of attributes.entries()) {
    const draws = new Draws(rule.name);
    const term = rule.start && bind(rule.start.formula, { draws, read: (read) => new Constant(usual(read)) });
    let drawn = 0;
    for (let draw = 0; term && draw < DRAWS; draw++) {
      draws.restart(0, draw, 0);
      drawn += term.at(0, start) / DRAWS;
    }
    const ofGroup = (given = Number.NaN): number => (Number.isNaN(given) ? drawn : given);
    means.set(rule.name, sumOf(founders, (group) => group.count * ofGroup(group.attributes?.[at])) / everyone);
  }
  return means;
}
