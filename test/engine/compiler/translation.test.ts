// Random classes, full of effects, run as written and compiled. Any change in the order of work shows in their logs.
import fc from "fast-check";
import { expect, test } from "vitest";
import { bound, compilable } from "../../../src/engine/compiler/compilable.js";
import { writeProgram } from "../../../src/engine/compiler/program.js";

const METHODS = 4;
const form = (write, ...parts) => fc.tuple(...parts).map((given) => write(...given));

/** A method calls only those after it, so every program ends. */
function bodies(method) {
  const later = Array.from({ length: METHODS - method - 1 }, (_, index) => `m${method + 1 + index}`);
  const callee = fc.constantFrom("note", "twice", "first", ...later);
  const local = fc.constantFrom("a", "x", "this.state");
  const { number, block } = fc.letrec((tie) => {
    const [n, s, inLoop] = [tie("number"), tie("block"), tie("loopBlock")];
    const part = fc.oneof(
      fc.constantFrom("this.parts[0]", "this.parts[1]"),
      form((i) => `this.parts[${i} & 1]`, n),
      form((i) => `(${i} ? this.parts[1] : this.parts[0])`, n),
    );
    const statements = (inner) => [
      form((value) => `${value};`, n),
      form((value) => `this.note(${value});`, n),
      form((value) => `return ${value};`, n),
      form((test, yes) => `if (${test}) ${yes}`, n, inner),
      form((test, yes, no) => `if (${test}) ${yes} else ${no}`, n, inner, inner),
      form((value, rest) => `{ const b = ${value.replaceAll(/\bb\b/g, "a")}; ${rest} }`, n, inner),
      form((value, body) => `for (const part of this.parts) { part.add(${value}); ${body} }`, n, inLoop),
      form((end, body) => `for (let i = 0; i < (${end} & 3); i++) ${body}`, n, inLoop),
    ];
    const blockOf = (...kinds) =>
      fc
        .array(fc.oneof({ depthIdentifier: "block", maxDepth: 2 }, ...kinds), { maxLength: 3 })
        .map((lines) => `{ ${lines.join(" ")} }`);
    return {
      number: fc.oneof(
        { depthIdentifier: "number", maxDepth: 3, depthSize: "large" },
        fc.constantFrom("0", "1", "-2", "a", "b", "x", "LIMIT", "this.zero", "this.three", "this.state"),
        form((l, sign, r) => `(${l} ${sign} ${r})`, n, fc.constantFrom("+", "-", "&", "&&", "||", "??"), n),
        form((l, sign, r) => `(+(${l} ${sign} ${r}))`, n, fc.constantFrom("<", "===", "!=="), n),
        form((test, yes, no) => `(${test} ? ${yes} : ${no})`, n, n, n),
        form((name, sign, value) => `(${name} ${sign} ${value})`, local, fc.constantFrom("=", "+=", "-="), n),
        form((name) => `(${name}++)`, local),
        form((index, value) => `(this.cells[${index} & 3] += ${value})`, n, n),
        form((name, one, two) => `this.${name}(${one}, ${two})`, callee, n, n),
        form((name, one) => `this.${name}(${one})`, callee, n),
        form((one, value) => `${one}.add(${value})`, part, n),
        form((one, name) => `${one}.${name}`, part, fc.constantFrom("step", "shared", "total", "double")),
        form((name, value) => `(this.${name}?.add(${value}) ?? 7)`, fc.constantFrom("none", "some", "maybe"), n),
        form((name, value) => `this.${name}(${value})`, fc.constantFrom("bound", "closure"), n),
      ),
      block: blockOf(...statements(s)),
      loopBlock: blockOf(fc.constantFrom("break;", "continue;", "if (x++ & 1) continue;"), ...statements(inLoop)),
    };
  });
  return form((lines, last) => `m${method}(a, b = 5) { let x = 1; ${lines} return ${last}; }`, block, number);
}

const sourceOf = (methods) => `
  const LIMIT = 9;
  class Part {
    static varying = ["total"];
    total = 0;
    shared = 4;
    constructor(step) { this.step = step; }
    get double() { return 2 * this.total; }
    add(value) { this.total += value * this.step; return this.total; }
  }
  class Whole {
    static varying = ["state", "log", "maybe"];
    static inlined = ["m2"];
    state = 2; zero = 0; three = 3; log = []; cells = new Float64Array(4);
    parts = [new Part(1), new Part(2)];
    none = undefined; some = this.parts[1]; maybe = undefined;
    bound = bound(this.parts[0], this.parts[0].add);
    closure = (value) => this.note(value);
    note(value) { this.log.push(value); this.maybe = this.maybe ? undefined : this.some; return value; }
    twice(a) { this.state++; if (a > 1) return a; return a + a; }
    first(a) { return a; }
    ${methods.join("\n")}
  }
  compilable({ code: () => [Part, Whole], uses: () => [LIMIT] });
  return Whole;`;

function compiled(entryPoints) {
  const { text, parameters, assumptions, leftPlain } = writeProgram(entryPoints);
  expect(leftPlain).toEqual([]);
  return new Function(...parameters, text)(...assumptions.objectsFrom(entryPoints));
}

test("operators bind as the language says, with no brackets to help", () => {
  const signs = "+ - * / % & | ^ << >> >>> < <= > >= === !== && ||".split(" ");
  const operand = fc.constantFrom("a", "b", "3", "0x1f", "1_0", ".5", "2e-1", "-a", "!b", "~a", "a++", "(2 ** b ** 2)");
  const sum = form(
    (first, rest) => [first, ...rest.flat()].join(" "),
    operand,
    fc.array(fc.tuple(fc.constantFrom(...signs), operand), { maxLength: 6 }),
  );
  const whole = fc.oneof(
    sum,
    form((...parts) => `b += ${parts[0]} ? ${parts[1]} : ${parts[2]} ? a : b`, sum, sum, sum),
  );
  const agree = fc.property(whole, (text) => {
    const rule = new Function("compilable", `const f = (a, b) => ${text}; compilable({ code: () => [f] }); return f;`)(
      compilable,
    );
    expect(compiled({ rule }).rule(5, 2)).toBe(rule(5, 2));
  });
  fc.assert(agree, { seed: 1, numRuns: 500 });
});

test("compiled methods do what they do as written, in the same order", () => {
  const all = fc.tuple(...Array.from({ length: METHODS }, (_, method) => bodies(method)));
  let logged = 0;
  const agree = fc.property(all, (methods) => {
    const Whole = new Function("bound", "compilable", sourceOf(methods))(bound, compilable);
    const [plain, fast] = [(given) => given, compiled].map((prepare) => {
      const whole = new Whole();
      const { run } = prepare({ run: bound(whole, whole.m0) });
      const results = [0, 1, 6].map((given) => run(given));
      return [results, whole.log, whole.state, whole.cells, whole.parts.map(({ total }) => total)];
    });
    expect(fast).toEqual(plain);
    logged += plain[1].length;
  });
  fc.assert(agree, { seed: 1, numRuns: Number(process.env.FUZZ_TIMES ?? 1) * 100, endOnFailure: true });
  expect(logged).toBeGreaterThan(200);
});
