// Death by time in a state. One clock has one origin, so all of it must be time in the states of one dimension.
import type { Dimension } from "../../engine/dimensions.js";
import type { Findings, Place } from "../../tables/problems.js";
import { mention } from "../../tables/table.js";

/** A row of death rates, or an entry of `adjust`, that has a duration. */
export interface Timed {
  readonly place: Place;
  /** What it names: sex, dimensions and counters. */
  readonly names: readonly string[];
}

const inFormula = (name: string): string =>
  `write the rate or \`multiply\` as a formula, with since('${name}') for the years in the state`;

/** The dimension whose last change death's `duration` counts from. Undefined if there is none, or it is unclear. */
export function dimensionOfDuration(
  timed: readonly Timed[],
  dimensions: readonly Dimension[],
  findings: Findings,
): string | undefined {
  const own = dimensions.map(({ name }) => name);
  let first: { name: string; place: Place } | undefined;
  for (const { place, names } of timed) {
    const [name, ...others] = own.filter((one) => names.includes(one));
    const refuse = (cause: string, fix: string): undefined => void findings.errors.push({ ...place, cause, fix });
    if (name === undefined) {
      return refuse(
        "a death rate's `duration` is the time in a state, and no state is named here",
        own.length > 0
          ? `Name a state of ${own.join(" or ")} beside it, or ${inFormula(own[0])}.`
          : "Remove it, or add a dimension under `states` and name one of its states beside it.",
      );
    }
    if (others.length > 0) {
      return refuse(
        `this death rate's \`duration\` could be the time in the state of ${[name, ...others].join(" or of ")}`,
        `Name only one dimension beside it, and put the others' effects in \`adjust\`; or ${inFormula(name)}.`,
      );
    }
    first ??= { name, place };
    if (name !== first.name) {
      return refuse(
        `death's \`duration\` is the time in a state of ${name} here, and of ${first.name} at ${mention(first.place, place)}`,
        `Keep \`duration\` for one of them. For the other, ${inFormula(name)}.`,
      );
    }
  }
  return first?.name;
}
