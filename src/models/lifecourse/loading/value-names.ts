// The names of parameters and attributes: which are free, and which nothing uses.
import { BUILT_IN_NAMES, spelling } from "../../../formulas/names.js";
import type { Scope } from "../../../formulas/scope.js";
import { columnNamer, headingKey } from "../../../tables/meaning/words/headings.js";
import { nearest } from "../../../tables/nearest.js";
import type { Problem } from "../../../tables/problems.js";
import type { InputReader } from "../../../tables/read-source.js";
import type { FormulaReader } from "./formulas.js";

/** An attribute is a column of `people`, `episodes` and the starting people, so it must differ from their own. */
const COLUMNS = [
  ..."person entered left reason id start stop startage stopage event status since".split(" "),
  ..."duration count population weight rate file rows schedule".split(" "),
];

/** Whether a table would have two columns for the name. Headings are matched without their case and punctuation. */
function isColumn(name: string, { dimensions, attributes }: Scope): boolean {
  const others = [...dimensions.map((one) => one.name), ...attributes.slice(0, attributes.indexOf(name))];
  const taken = [...COLUMNS, ...BUILT_IN_NAMES, ...others, ...dimensions.map((one) => `${one.name}.to`)];
  const readAs = columnNamer({ kind: "episodes", dimensions: [] });
  return taken.map(headingKey).includes(headingKey(name)) || readAs(name) !== undefined;
}

/** Why a parameter or an attribute cannot have this name, if it cannot. */
export function nameProblem(kind: "parameter" | "attribute", name: string, scope: Scope): Problem | undefined {
  const refusal = `${kind === "parameter" ? "a parameter" : "an attribute"} cannot be named "${name}"`;
  const taken = (why: string): Problem => ({
    cause: `${refusal}, which ${why}`,
    fix: `Rename it, say to ${name}Value.`,
  });
  if (!/^\p{L}[\p{L}\p{M}\p{N}_]*$/u.test(name)) {
    return {
      cause: `${refusal}, which a formula cannot spell`,
      fix: "Begin with a letter, and go on with letters, digits or _.",
    };
  }
  if (BUILT_IN_NAMES.includes(name) || name in Object.prototype) return taken("is built in");
  if (scope.dimensions.some((dimension) => spelling(dimension.name) === name)) return taken("is a dimension");
  if (kind === "parameter") return scope.attributes.includes(name) ? taken("is an attribute") : undefined;
  return isColumn(name, scope) ? taken("would be taken for another column of people or episodes") : undefined;
}

/** Reports what no formula names, which is how a misspelt --set shows. Call it once every formula has been read. */
export function reportUnused({ parameters, scope, named }: FormulaReader, reader: InputReader): void {
  const { warnings, notes } = reader.findings;
  const report = (kind: string, names: readonly string[], otherwise?: string): void => {
    const used = names.filter((name) => named.has(name));
    for (const name of names.filter((one) => !named.has(one))) {
      const place = reader.place([`${kind}s`, name]);
      const meant = nearest(name, used);
      const cause = `no formula uses the ${kind} ${name}, so it ${otherwise ? "changes nothing" : "only appears in people and episodes"}`;
      const isSlip = meant !== undefined && place.file.startsWith("--");
      if (otherwise || isSlip) warnings.push({ ...place, cause, fix: meant ? `Did you mean "${meant}"?` : otherwise });
      else notes.push({ ...place, cause });
    }
  };
  report("parameter", [...parameters.keys()], "Name it in a formula, or remove it.");
  report("attribute", scope.attributes);
}
