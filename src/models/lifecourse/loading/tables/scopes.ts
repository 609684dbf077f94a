// What the formulas in a table may name, beyond what any formula may.

import { apply } from "../../../../engine/formulas/build.js";
import { FormulaFault } from "../../../../formulas/fault.js";
import { read } from "../../../../formulas/names.js";
import type { Scope, ScopedFunction, Typed } from "../../../../formulas/scope.js";
import { EVENT_WORDS, wordsOf } from "../../../../processes/event-words.js";
import { suggest } from "../../../../tables/nearest.js";
import type { Problem } from "../../../../tables/problems.js";
import type { Inputs } from "../../inputs.js";
import { KINDS } from "../../kinship/relatives.js";
import { KIN, SUMS, type Sum } from "../../own-tables/declared.js";

const COHORT = "cohort";
export const PERIOD_MEASURES = ["tfr", "e0", "expectancy"] as const;
const KIN_COUNTS = ["living", "dead"];

function kinCount(what: string, inputs: Inputs): ScopedFunction {
  return ({ args, at }) => {
    const [given] = args;
    if (args.length !== 1 || given.type !== "text") {
      throw new FormulaFault(at, `${what}() takes a kind of kin in quotes`, `Write ${what}('daughters').`);
    }
    const kind = KINDS.find(({ name }) => name === given.text);
    const names = (kinds: readonly { name: string }[]): string[] => kinds.map(({ name }) => name);
    if (!kind)
      throw new FormulaFault(given.at, `"${given.text}" is not a kind of kin`, suggest(given.text, names(KINDS)));
    if (!Object.hasOwn(inputs.rates, "birth")) {
      throw new FormulaFault(at, "the scenario has no births, so no kin are counted", "Add `rates.birth`.");
    }
    if (kind.needsFathers && !inputs.marriageMarket) {
      const others = names(KINDS.filter(({ needsFathers }) => !needsFathers)).join(", ");
      const fix = `Add \`marriageMarket\` to the scenario, or use one of: ${others}.`;
      throw new FormulaFault(given.at, `"${kind.name}" needs fathers, whom only a marriage market gives`, fix);
    }
    return { formula: { op: "read", who: KIN, what, name: kind.name } };
  };
}

/** The scope of a formula that all of `sums` work out: the argument of one, or a table's `by` and `where`. */
export function scopeWithin(sums: readonly Pick<Sum, "over" | "events">[], scope: Scope, inputs: Inputs): Scope {
  const events = sums.every((sum) => sum.events?.name === sums[0].events?.name) ? sums[0]?.events : undefined;
  const words = events && wordsOf(events);
  const names = new Map<string, Typed>(words?.names);
  const refused = new Map<string, Problem>([...(scope.refused ?? []), ...(words?.refused ?? [])]);
  const taken = [...scope.dimensions.map(({ name }) => name), ...scope.attributes, ...scope.parameters.keys()];
  if (!taken.includes(COHORT)) names.set(COHORT, { formula: apply("floor", read("born")) });

  for (const word of events ? [] : EVENT_WORDS) {
    const fix = "Use it inside events(), or in a table whose measures sum only the events of one name.";
    refused.set(word, { cause: `only an event has a \`${word}\``, fix });
  }

  const isOfPeople = sums.every(({ over }) => over === "people");
  for (const name of KIN_COUNTS) {
    const fix = "Use it inside people(), or in a table whose measures sum only people().";
    refused.set(`${name}()`, { cause: "kin are counted only on 1 January", fix });
  }
  for (const name of [...SUMS, ...PERIOD_MEASURES]) {
    refused.set(`${name}()`, {
      cause: `${name}() is a figure for a whole cell`,
      fix: "Use it in a measure, outside any sum.",
    });
  }
  return {
    ...scope,
    names,
    refused,
    functions: new Map(isOfPeople ? KIN_COUNTS.map((name) => [name, kinCount(name, inputs)]) : []),
    isAtSetMoments: sums.every(({ over }) => over === "people" || over === "households"),
  };
}
