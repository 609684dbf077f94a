// Random formulas, each with its text and a plain function that says what it means.
import fc from "fast-check";
import { COUNTRY, SEX } from "../../src/engine/dimensions.js";
import { number } from "../../src/engine/formulas/formula.js";
import { bind } from "../../src/engine/formulas/terms.js";
import { Checker } from "../../src/formulas/check.js";
import { parse } from "../../src/formulas/parse.js";

export const HEALTH = ["well", "ill", "frail"];
export const SCOPE = {
  start: 2000,
  dimensions: [SEX, COUNTRY, { name: "health", values: HEALTH }],
  attributes: ["frailty"],
  parameters: new Map([["slope", number(0.09)]]),
};

export const checked = (text, more = {}) => new Checker({ ...SCOPE, ...more }).number(parse(text));

/** Binds a formula to a person who is a plain object, with `mother` another or missing. */
export function termFor(formula, person) {
  const read = ({ who, what, name }) => ({
    at() {
      const one = who === "self" ? person : person[who];
      if (what === "known" || what === "observed") return Number(one !== undefined);
      if (one === undefined) return 0;
      if (what === "state") return SCOPE.dimensions.find((found) => found.name === name).values.indexOf(one[name]);
      return what === "since" ? one.changed : one[name ?? what];
    },
  });
  return bind(formula, { read });
}

const real = (min, max) => fc.integer({ min: min * 100, max: max * 100 }).map((hundredths) => hundredths / 100);
const own = {
  born: real(1950, 1999),
  changed: real(1999, 2000),
  sex: fc.constantFrom(...SEX.values),
  health: fc.constantFrom(...HEALTH),
  frailty: real(0, 3),
  parity: fc.nat(4),
  alive: fc.nat(1),
};
export const people = fc.record({ ...own, mother: fc.option(fc.record(own), { nil: undefined }) });

/** How tightly each kind of part binds. Brackets are written only where they are needed. */
const [OR, AND, NOT, COMPARISON, SUM, PRODUCT, SIGN, POWER, ATOM] = Array(9).keys();
const part = (text, of, level = ATOM) => ({ text, of, level });
const within = ({ text, level }, least) => (level >= least ? text : `(${text})`);
const infix =
  (sign, level, work, [left, right] = [level, level + 1]) =>
  (a, b) =>
    part(`${within(a, left)} ${sign} ${within(b, right)}`, (p, t) => Number(work(a.of(p, t), b.of(p, t))), level);
const call =
  (name, work) =>
  (...args) =>
    part(`${name}(${args.map(({ text }) => text).join(", ")})`, (p, t) => work(...args.map(({ of }) => of(p, t))));

const STEADY = [
  part("frailty", (p) => p.frailty),
  part("parity", (p) => p.parity),
  part("slope", () => 0.09),
  part("ifUnknown(mother.frailty * 2, 7)", (p) => (p.mother ? p.mother.frailty * 2 : 7)),
];
const CLOCKS = [
  part("age", (p, t) => t - p.born),
  part("time", (_, t) => t - 2000),
  part("since('health')", (p, t) => t - p.changed),
  part("(year - born)", (p, t) => t - p.born),
  part("ifUnknown(mother.age, 30)", (p, t) => (p.mother ? t - p.mother.born : 30)),
  part("discount(0.03)", (_, t) => Math.exp(-(0.03 * (t - 2000)))),
];
const TESTS = [
  part("health == 'ill'", (p) => Number(p.health === "ill"), COMPARISON),
  part('"male" != sex', (p) => Number(p.sex !== "male"), COMPARISON),
  part("health in ['well', 'frail']", (p) => Number(p.health !== "ill"), COMPARISON),
  part("parity in [0, 2]", (p) => Number(p.parity === 0 || p.parity === 2), COMPARISON),
  part("mother.alive == 0", (p) => Number(p.mother?.alive === 0), COMPARISON),
  part("mother.health != health", (p) => Number(p.mother !== undefined && p.mother.health !== p.health), COMPARISON),
  part(
    "mother.age - age < 20.005",
    (p) => Number(p.mother !== undefined && p.born - p.mother.born < 20.005),
    COMPARISON,
  ),
];
const compare = (sign, work) => infix(sign, COMPARISON, work, [SUM, SUM]);
const of = (makers, ...args) => fc.tuple(fc.constantFrom(...makers), ...args).map(([make, ...given]) => make(...given));

export const formulas = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 5, depthIdentifier: "formula", depthSize: "large" },
    fc.oneof(
      real(0, 40).map((value) => part(String(value), () => value)),
      fc.constantFrom(...STEADY),
      fc.constantFrom(...CLOCKS),
    ),
    of(
      [
        infix("+", SUM, (a, b) => a + b),
        infix("-", SUM, (a, b) => a - b),
        infix("*", PRODUCT, (a, b) => a * b),
        infix("/", PRODUCT, (a, b) => a / b),
        infix("^", POWER, (a, b) => a ** b, [ATOM, SIGN]),
        call("min", Math.min),
        call("max", Math.max),
      ],
      tie("value"),
      tie("value"),
    ),
    of(
      [
        ...["exp", "log", "sqrt", "abs", "floor"].map((name) => call(name, Math[name])),
        call("logistic", (x) => 1 / (1 + Math.exp(-x))),
        (a) => part(`-${within(a, SIGN)}`, (p, t) => -a.of(p, t), SIGN),
      ],
      tie("value"),
    ),
    of([call("if", (test, a, b) => (test ? a : b))], tie("test"), tie("value"), tie("value")),
    tie("test"),
  ),
  test: fc.oneof(
    { maxDepth: 5, depthIdentifier: "formula", depthSize: "large" },
    fc.constantFrom(...TESTS),
    of(
      [
        compare("<", (a, b) => a < b),
        compare("<=", (a, b) => a <= b),
        compare(">", (a, b) => a > b),
        compare(">=", (a, b) => a >= b),
      ],
      tie("value"),
      tie("value"),
    ),
    of([infix("and", AND, (a, b) => a && b), infix("or", OR, (a, b) => a || b)], tie("test"), tie("test")),
    of([(a) => part(`not ${within(a, COMPARISON)}`, (p, t) => Number(!a.of(p, t)), NOT)], tie("test")),
  ),
})).value;
