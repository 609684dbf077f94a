// What the names in a formula stand for.
import { apply, substitute } from "../engine/formulas/build.js";
import { type Formula, movesWithTime, NOW, number, type Read, readsOf } from "../engine/formulas/formula.js";
import { COUNTERS } from "../tables/counters.js";
import { suggest } from "../tables/nearest.js";
import { FormulaFault } from "./fault.js";
import type { Syntax } from "./parse.js";
import type { Scope, Typed } from "./scope.js";

export const SELF = "self";
export const RELATIVES = ["mother", "father", "spouse"];
export const HOUSEHOLD = "household";
const OF_HOUSEHOLD = ["size", "children", "adults", "capital"];

/**
 * What can be read of a person. `state`, `since`, `attribute` and `count` take a name. Of a relative, `known` says that
 * there is one, and `observed` that they are also present or known to be dead.
 */
export type Reading = "born" | "state" | "since" | "attribute" | "count" | "known" | "observed" | "alive";

/** Names that an attribute or a parameter cannot have. */
export const BUILT_IN_NAMES = [
  ...["age", "year", "born", "time", "alive", "from", "to", "detail", "true", "false", "and", "or", "not", "in"],
  ...["sex", "country", HOUSEHOLD, ...RELATIVES, ...COUNTERS],
];

export const read = (what: Reading, name?: string, who = SELF): Read => ({
  op: "read",
  who,
  what,
  ...(name !== undefined && { name }),
});
export const AGE = apply("subtract", NOW, read("born"));
export const timeSinceStart = ({ start }: Scope): Formula => apply("subtract", NOW, number(start));

/** In a formula, a hyphen in a dimension's name is written as _. */
export const spelling = (name: string): string => name.replaceAll("-", "_");

/** The names in a formula, without the relative that any is read of. */
export function namesIn(syntax: Syntax): string[] {
  if (syntax.type === "name") return syntax.parts[0] === HOUSEHOLD ? [] : syntax.parts.slice(-1);
  return "args" in syntax ? syntax.args.flatMap(namesIn) : [];
}

/** Names that a user may expect, and how to say each. */
const OTHER_WAYS = new Map([
  ["duration", "Write since('dimension'), the years since a dimension last changed."],
  ["cause", "A death's cause is `detail`, in events('death', …) or in a table that sums only deaths."],
]);

/** Everything that a person has, by name. */
function ownNames(scope: Scope): Map<string, Typed> {
  const plain = (name: string, formula: Formula): [string, Typed] => [name, { formula }];
  const dimensions = scope.dimensions.map((labels): [string, Typed] => [
    labels.name,
    { formula: read("state", labels.name), labels },
  ]);
  return new Map([
    ...dimensions.map(([name, typed]): [string, Typed] => [spelling(name), typed]),
    plain("age", AGE),
    plain("year", NOW),
    plain("born", read("born")),
    plain("time", timeSinceStart(scope)),
    ...COUNTERS.map((name) => plain(name, read("count", name))),
    ...dimensions.filter(([name]) => name === spelling(name)),
    ...scope.attributes.map((name) => plain(name, read("attribute", name))),
    ...[...scope.parameters].map(([name, formula]) => plain(name, formula)),
  ]);
}

/** Refuses what reads a person or the time, where there is neither. */
export function needNoPerson(formula: Formula, at: number, { noPerson }: Scope): void {
  if (noPerson && (movesWithTime(formula) || readsOf(formula).length > 0))
    throw new FormulaFault(at, noPerson.cause, noPerson.fix ?? "");
}

function needAllowed(name: string, at: number, scope: Scope): void {
  const problem = scope.refused?.get(name);
  if (problem) throw new FormulaFault(at, problem.cause, problem.fix ?? "");
}

/** The same thing, read of a relative. */
export function ofRelative(typed: Typed, who: string, at: number, scope: Scope): Typed {
  if (!RELATIVES.includes(who)) {
    throw new FormulaFault(at, `nothing can be read of "${who}"`, suggest(who, [...RELATIVES, HOUSEHOLD]));
  }
  needAllowed(who, at, scope);
  if (readsOf(typed.formula).some((one) => one.who !== SELF)) {
    throw new FormulaFault(
      at,
      "a relative's own relatives and household cannot be read",
      "Pass the value on through an attribute.",
    );
  }
  const formula = substitute(typed.formula, (one) => ({ ...one, who }));
  const isAlive = typed.formula.op === "read" && typed.formula.what === "alive";
  if (who === "mother" && scope.hasMother) return { ...typed, formula };
  return { ...typed, formula, known: read(isAlive ? "observed" : "known", undefined, who) };
}

function ofHousehold(name: string, at: number, scope: Scope): Typed {
  needAllowed(HOUSEHOLD, at, scope);
  needAllowed(`${HOUSEHOLD}.${name}`, at, scope);
  if (OF_HOUSEHOLD.includes(name)) return { formula: { op: "read", who: HOUSEHOLD, what: name } };
  throw new FormulaFault(at + HOUSEHOLD.length + 1, `a household has no "${name}"`, suggest(name, OF_HOUSEHOLD));
}

function ofPerson(name: string, at: number, scope: Scope, more: ReadonlyMap<string, Typed>): Typed {
  needAllowed(name, at, scope);
  const names = new Map([...ownNames(scope), ...more]);
  const typed = names.get(name);
  if (typed) return typed;
  if (RELATIVES.includes(name) || name === HOUSEHOLD) {
    const example = name === HOUSEHOLD ? "household.size" : `${name}.alive`;
    throw new FormulaFault(at, `${name} is not a value`, `Say what to read, as in ${example}.`);
  }
  const owner = scope.dimensions.find(({ values }) => values.includes(name));
  const fix = owner
    ? `A state goes in quotes, as in ${spelling(owner.name)} == '${name}'.`
    : (OTHER_WAYS.get(name) ?? suggest(name, [...names.keys()]));
  throw new FormulaFault(at, `"${name}" is not a known name`, fix);
}

/** `parts` is a name, or two that a dot joins. */
export function resolveName(parts: readonly string[], at: number, scope: Scope): Typed {
  const [first, second] = parts;
  if (parts.length > 2)
    throw new FormulaFault(at, `${parts.join(".")} has more than one dot`, "Pass the value on through an attribute.");
  const own = second === undefined ? scope.names?.get(first) : undefined;
  if (own) return own;
  if (first === "spouse" && second === "alive") {
    throw new FormulaFault(
      at,
      "a marriage ends at a death, so a spouse is always alive",
      "Test the person's own state, as in marital == 'W'.",
    );
  }
  const alive = new Map([["alive", { formula: read("alive"), isTest: true }]]);
  if (second !== undefined && first !== HOUSEHOLD) ofRelative({ formula: NOW }, first, at, scope);
  const typed =
    second === undefined
      ? ofPerson(first, at, scope, scope.names ?? new Map())
      : first === HOUSEHOLD
        ? ofHousehold(second, at, scope)
        : ofRelative(ofPerson(second, at + first.length + 1, scope, alive), first, at, scope);
  needNoPerson(typed.formula, at, scope);
  return typed;
}
