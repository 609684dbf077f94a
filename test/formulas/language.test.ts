import fc from "fast-check";
import jsep from "jsep";
import { expect, test } from "vitest";
import { readsOf } from "../../src/engine/formulas/formula.js";
import { FormulaFault } from "../../src/formulas/fault.js";
import { MAX_LENGTH, MAX_NESTING } from "../../src/formulas/parse.js";
import { checked, formulas, people, termFor } from "../support/formulas.js";

const RUNS = 2000 * Number(process.env.FUZZ_TIMES ?? 1);
const seed = Number(process.env.FUZZ_SEED ?? 1);

function faultOf(text, more) {
  try {
    checked(text, more);
  } catch (error) {
    if (!(error instanceof FormulaFault)) throw error;
    return error.in(text);
  }
  return undefined;
}

test("a random formula has the value that a plain interpreter gives it", () => {
  let compared = 0;
  const property = fc.property(formulas, people, fc.integer({ min: 1, max: 5000 }), ({ text, of }, person, days) => {
    const time = 2000 + days / 97;
    const fault = faultOf(text);
    // Constants that have no finite value are refused when the scenario loads.
    if (fault) return void expect(fault.cause).toMatch(/^this gives (NaN|-?Infinity)/);
    compared++;
    const [found, plain] = [termFor(checked(text), person).at(0, time), of(person, time)];
    // A difference of two clocks is worked out from their origins, which rounds otherwise.
    if (Number.isFinite(plain)) expect(Math.abs(found - plain), text).toBeLessThanOrEqual(1e-9 * (1 + Math.abs(plain)));
    else expect(found, text).toBe(plain);
  });
  fc.assert(property, { seed, numRuns: RUNS });
  expect(compared).toBeGreaterThan(0.8 * RUNS);
});

test.each([
  ["-2^2", -4],
  ["(-2)^2", 4],
  ["2^3^2", 512],
  ["2^-1", 0.5],
  ["2^-1^2 * 4", 2],
  ["10 - 2 - 3", 5],
  ["12 / 2 / 3", 2],
  ["not 1 > 2", 1],
  ["not 0 and 0", 0],
  ["not 2^0 > 3", 1],
  ["1 or 0 and 0", 1],
  ["not(1) or not (0)", 1],
  ["(2 > 1) + true", 2],
  ["max(1, 5, 3) + min((2), (1) + 3)", 7],
  ["if(slope > 1, 1 / 0, 3)", 3],
  ["−2 ×\u00a03", -6],
  ["1e-3 + .5", 0.501],
  ["1 +\n\t2", 3],
])("%j is %d", (text, value) => {
  expect(checked(text)).toEqual({ op: "number", value });
});

test.each([
  ["frailty * exp(slop * age)", "exp(▶slop", 'Did you mean "slope"?'],
  ["mother.helth == 'ill'", "mother.▶helth", 'Did you mean "health"?'],
  ["mothr.age > 3", "▶mothr", 'Did you mean "mother"?'],
  ["health == 'il'", "== ▶'il'", 'Did you mean "ill"?'],
  ["health == ill", "== ▶ill", "health == 'ill'"],
  ["health * 2", "▶health", "Compare it"],
  ["health == 1", "▶1", "in quotes"],
  ["health == sex", "▶sex", "in quotes"],
  ["2 * ln(age)", "▶ln", 'Did you mean "log"?'],
  ["exp(1, 2)", "▶exp", "Write exp(x)."],
  ["15 <= age < 50", "age ▶<", "Join them with `and`"],
  ["year == 2020", "▶==", "floor(age) == 30"],
  ["age in [1, 2]", "▶in", "floor(age) == 30"],
  ["1 + mother.age", "▶1 + mother", "ifUnknown"],
  ["not mother.alive", "not ▶mother", "mother.alive == 0"],
  ["mother.mother.age", "▶mother", "attribute"],
  ["normal(0, 1)", "▶normal", "under `attributes`"],
  ["since(health)", "since(▶health", "since('health')"],
  ["since('helth')", "▶'helth'", 'Did you mean "health"?'],
  ["duration * 2", "▶duration", "since('dimension')"],
  ["sex = 'male'", "▶=", "Write =="],
  ["age > 1 && age < 3", "▶&&", "`and`"],
  ["age ** 2", "▶**", "^"],
  ["age > 1 ? 2 : 3", "▶?", "if(test, a, b)"],
  ["0,5 * age", "0▶,5", "with a point"],
  ["max(1 2)", "1▶ 2", "between the two"],
  ["2 age", "2 ▶age", "operator"],
  ["2(age + 1)", "2▶(", "operators"],
  ["(age + 1", "1▶", "brackets"],
  ["age; 2", "age▶;", "operators"],
  ["age +", "+▶", "operators"],
  ["", "▶", "operators"],
  ["log(0) + age", "▶log", "Check its numbers"],
  ["spouse.alive == 0", "▶spouse", "marital == 'W'"],
  ["discount(3)", "▶discount", "discount(0.03)"],
  ["discount(3%)", "%▶)", "as a fraction"],
  ["cause == 'x'", "▶cause", "`detail`"],
  ["if(age>5", "5▶", "must be in quotes"],
  ["1e999", "▶1e999", "exponent"],
])("%j is refused at %j", (text, place, fix) => {
  const fault = faultOf(text);
  expect(fault?.cause).toContain(place);
  expect(fault.fix).toContain(fix);
});

test("a distribution's constant arguments are checked", () => {
  expect(faultOf("gamma(0, 1)", { mayDraw: true }).fix).toBe("Give a shape and a scale above 0.");
  expect(faultOf("gamma(2, 1)", { mayDraw: true })).toBeUndefined();
});

test("length, nesting and size have limits, which are met without a crash", () => {
  const nested = (depth) => `${"(".repeat(depth)}age${")".repeat(depth)}`;
  expect(faultOf(nested(MAX_NESTING))).toBeUndefined();
  expect(faultOf(nested(MAX_NESTING + 1)).cause).toMatch(/nested more than 32 deep/);
  expect(faultOf(" ".repeat(MAX_LENGTH) + 1).cause).toMatch(/more than 4000 characters/);
  for (const unit of ["(", "-", "[", "exp(", "not ", "1^", "1+", "age+", "a.", "if(", "'", "age<1 or "]) {
    expect(faultOf(`${unit.repeat(Math.floor((MAX_LENGTH - 3) / unit.length))}age`), unit).toBeDefined();
  }
  expect(faultOf(`age${"(1)".repeat(1300)}`)).toBeDefined();
  expect(faultOf(Array(200).fill("0.1*frailty").join("+"))).toBeUndefined();
});

const HOSTILE =
  "constructor __proto__ prototype toString valueOf this globalThis process require import eval Function Math length".split(
    " ",
  );

test("no name of JavaScript's can be read or called", () => {
  for (const name of HOSTILE) {
    const forms = [
      "X",
      "X()",
      "X('fs')",
      "mother.X",
      "X.age",
      "household.X",
      "age.X",
      "age['X']",
      "'a'.X",
      "exp.X(1)",
      "since('X')",
      "health == 'X'",
    ];
    for (const form of forms) expect(faultOf(form.replace("X", name)), `${form} ${name}`).toBeDefined();
  }
});

test("any text is a formula of known things, or is refused with a place in it", () => {
  const tokens = [
    ..."( ) ( ) [ ] , . ' \" ` \\ ; ? : { } $ # + - * / ^ < <= == != = ! % 0 1 2.5 1e 1e9 é \u0000 \n".split(" "),
    ..."not and or in if exp min since ifUnknown age health 'ill' frailty mother household size alive true".split(" "),
    ...HOSTILE,
    " ",
  ];
  const soup = fc.array(fc.constantFrom(...tokens), { maxLength: 12 }).map((parts) => parts.join(""));
  const damaged = fc
    .tuple(formulas, fc.nat(), fc.nat(3), fc.constantFrom("", ...tokens))
    .map(
      ([{ text }, at, cut, token]) => text.slice(0, at % text.length) + token + text.slice((at % text.length) + cut),
    );
  const property = fc.property(fc.oneof(soup, damaged, fc.string({ unit: "binary" })), (text) => {
    const fault = faultOf(text);
    if (fault)
      return void expect(Number(/at character (\d+) of/.exec(fault.cause)[1])).toBeLessThanOrEqual(text.length + 1);
    for (const { who, name } of readsOf(checked(text))) {
      expect(["self", "mother", "father", "spouse", "household"]).toContain(who);
      expect(HOSTILE).not.toContain(name);
    }
  });
  fc.assert(property, { seed, numRuns: 5 * RUNS });
});

test("another user of jsep keeps its own grammar", () => {
  faultOf("1 and (");
  expect(jsep("a && b ? 1 : 2").type).toBe("ConditionalExpression");
});
