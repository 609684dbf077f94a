import { readdirSync, readFileSync } from "node:fs";
import ts from "typescript";
import { expect, test } from "vitest";
import { bound, compilable } from "../../../src/engine/compiler/compilable.js";
import { compile } from "../../../src/engine/compiler/index.js";
import { writeProgram } from "../../../src/engine/compiler/program.js";
import { programsOf } from "../../support/compiled.js";

const UNLISTED = 100;

class Term {
  constructor(factor) {
    this.factor = factor;
  }
}

class Sum {
  constructor(terms, label = "") {
    this.terms = terms;
    this.label = label;
    this.calls = 0;
  }

  of(value) {
    let sum = 0;
    for (const { factor } of this.terms) sum += factor * value;
    return this.terms[0] === this.terms[1] ? -sum : sum;
  }

  named() {
    return this.label;
  }

  counted() {
    return ++this.calls;
  }

  unlisted(value) {
    return UNLISTED + value;
  }

  factorial(value) {
    return value < 2 ? 1 : value * this.factorial(value - 1);
  }
}

compilable({ code: () => [Term, Sum] });

const sumOf = (...factors) => new Sum(factors.map((factor) => new Term(factor)));
const compiled = (sum, method = sum.of) => compile({ run: bound(sum, method) }, { work: 0, engine: "compiled" }).run;

test("a program serves other objects of the same shape, whatever their fractions", async () => {
  const programs = await programsOf(() => {
    expect(compiled(sumOf(2, 0.5))(10)).toBe(25);
    expect(compiled(sumOf(2, 0.25))(10)).toBe(22.5);
  });
  expect(programs).toHaveLength(1);
});

test("a program is not used where a whole number, a length or a shared object differs", async () => {
  const twice = new Term(4);
  const programs = await programsOf(() => {
    expect(compiled(sumOf(4, 4))(1)).toBe(8);
    expect(compiled(sumOf(4, 5))(1)).toBe(9);
    expect(compiled(sumOf(4, 4, 4))(1)).toBe(12);
    expect(compiled(new Sum([twice, twice]))(1)).toBe(-8);
  });
  expect(programs).toHaveLength(4);
});

test("an array that was unrolled can no longer change", () => {
  const sum = sumOf(1, 2);
  compiled(sum);
  expect(() => sum.terms.push(new Term(3))).toThrow(TypeError);
});

test("text is read from its object, and is never written into a program", async () => {
  const sum = new Sum([], '"); throw 1; ("');
  const [program] = await programsOf(() => expect(compiled(sum, sum.named)()).toBe(sum.label));
  expect(program).not.toContain("throw");
});

test("assigning to a field that is not listed as varying is refused", () => {
  const sum = sumOf();
  expect(() => compiled(sum, sum.counted)).toThrow("counted assigns calls, which Sum must list as varying");
});

test("a method that names something unknown is called as it is, and reported", () => {
  const sum = sumOf();
  expect(compiled(sum, sum.unlisted)(1)).toBe(101);
  expect(writeProgram({ run: bound(sum, sum.unlisted) }).leftPlain).toEqual(["unlisted names UNLISTED"]);
});

test("a short method may call itself", () => {
  const sum = sumOf();
  expect(compiled(sum, sum.factorial)(5)).toBe(120);
});

/** These are assigned during set-up alone. */
const SET_UP_ONLY = [
  "Agenda.tracksChanges",
  "FloatColumn.block FloatColumn.group FloatColumn.offset IntColumn.block IntColumn.group IntColumn.offset",
  "Households.findNeighbours Households.relocate",
  "ProcessWorld.inSetUp ProcessWorld.room",
  "Signal.lateListeners",
  "Followers.marks Surrounding.capital Surrounding.children Surrounding.relatives Surrounding.size",
  "World.isOpen World.tally",
].flatMap((line) => line.split(" "));

function unlistedFieldsIn(text) {
  const offered = /^compilable\(\{\s*code: \(\) => \[([^\]]*)/m.exec(text)?.[1].match(/\w+/g) ?? [];
  const classes = ts.createSourceFile("", text, ts.ScriptTarget.Latest, true).statements.filter(ts.isClassDeclaration);
  return classes
    .filter(({ name }) => offered.includes(name.text))
    .flatMap(({ name, members }) => {
      const varying = members.find((member) => member.name?.text === "varying")?.initializer.elements ?? [];
      return members
        .flatMap((member) => (ts.isConstructorDeclaration(member) ? member.parameters : [member]))
        .filter((field) => ts.isPropertyDeclaration(field) || (ts.isParameter(field) && field.modifiers))
        .filter((field) => !(ts.getCombinedModifierFlags(field) & ts.ModifierFlags.Readonly))
        .filter((field) => !varying.some((listed) => listed.text === field.name.text))
        .map((field) => `${name.text}.${field.name.text}`);
    });
}

test("every field of a compilable class is read-only, listed as varying, or known to be fixed by set-up", () => {
  const source = new URL("../../../src/", import.meta.url);
  const files = readdirSync(source, { recursive: true }).filter((path) => path.endsWith(".ts"));
  const texts = files.map((path) => readFileSync(new URL(path.replaceAll("\\", "/"), source), "utf8"));
  expect(
    texts
      .filter((text) => text.includes("compilable("))
      .flatMap(unlistedFieldsIn)
      .sort(),
  ).toEqual(SET_UP_ONLY.toSorted());
});
