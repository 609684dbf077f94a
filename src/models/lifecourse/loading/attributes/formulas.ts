// Checks the formulas that set attributes.

import { type Read, readsOf } from "../../../../engine/formulas/formula.js";
import { Checker } from "../../../../formulas/check.js";
import { HOUSEHOLD, read, SELF } from "../../../../formulas/names.js";
import type { Scope, WrittenFormula } from "../../../../formulas/scope.js";
import { EVENT } from "../../../../processes/event-words.js";
import type { Problem } from "../../../../tables/problems.js";
import type { InputReader } from "../../../../tables/read-source.js";
import type { KeyPath } from "../../../../tables/source-schema.js";
import type { FormulaReader } from "../formulas.js";

/** Why `start` or `atBirth` cannot read this, if it cannot. They are worked out before the person enters. */
function earlyReadProblem(
  { who, what, name = "" }: Read,
  [own, key]: KeyPath,
  order: readonly string[],
): Problem | undefined {
  if (who === HOUSEHOLD) {
    const fix = "Read the household where the value is used, or under `on`.";
    return { cause: `\`${key}\` cannot read the household, which a person gets only after entering`, fix };
  }
  if (who !== SELF && key === "start") {
    const fix = "Read a newborn's parents under `atBirth`, and a spouse under `on`.";
    return { cause: `\`start\` cannot read the ${who}, who may have no values yet`, fix };
  }
  if (who !== SELF || what !== "attribute" || order.indexOf(name) < order.indexOf(String(own))) return undefined;
  const fix = name === own ? "Only a formula under `on` has an old value." : `List ${name} before ${own}.`;
  return { cause: `\`${key}\` of ${own} reads ${name}, which has no value yet`, fix };
}

/** `path` is below `attributes`. Undefined once its fault has been reported. */
export function readAssignment(
  given: string | number,
  path: KeyPath,
  more: Partial<Scope>,
  formulas: FormulaReader,
  reader: InputReader,
): WrittenFormula | undefined {
  const [text, place] = [String(given), reader.place(["attributes", ...path])];
  const written = formulas.attempt(text, place, (syntax) => {
    const checker = new Checker({ ...formulas.scope, mayDraw: true, isAtSetMoments: path[1] === "start", ...more });
    return { text, place, formula: checker.number(syntax), names: [...checker.names.values()] };
  });
  if (written === undefined || path[1] === "on") return written;
  const [problem] = readsOf(written.formula).flatMap(
    (one) => earlyReadProblem(one, path, formulas.scope.attributes) ?? [],
  );
  return problem ? void reader.findings.errors.push({ ...place, ...problem }) : written;
}

/** Has the run keep what a formula reads. An attribute that only other attributes read is not noted as moving a rate. */
export function noteAssignment({ formula }: WrittenFormula, formulas: FormulaReader): void {
  for (const one of readsOf(formula).filter(({ who }) => who !== EVENT)) {
    formulas.noteReads(one.what === "attribute" ? read("known", undefined, one.who) : one, "acting");
  }
}
