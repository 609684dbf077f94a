import { expect, test } from "vitest";
import { NOBODY } from "../../../src/engine/people.js";
import { listedPeople } from "../../support/households.js";
import { everyone, runLinked } from "../../support/linked.js";
import { rows } from "../../support/loading.js";

const children = Array.from({ length: 10 }, (_, age) => `male,${age}.5,`);
const mothersOf = async (...women) => {
  const population = { people: rows("sex,age,parity", ...women, ...children) };
  const { world, people } = await runLinked({ end: 2001, population, households: {} });
  return everyone(world).map((person) => people.mother.get(person));
};

test("every founding child gets a mother, even if only one woman is of a plausible age", async () => {
  expect(await mothersOf("female,35,", "female,70,")).toEqual([NOBODY, NOBODY, ...children.map(() => 0)]);
});

test("a founding woman gets no more children than her given parity", async () => {
  const mothers = await mothersOf("female,35,2", "female,36,0", "female,34,3");
  expect([0, 1, 2].map((woman) => mothers.filter((mother) => mother === woman).length)).toEqual([2, 0, 3]);
});

test("a child's father is the mother's husband at the birth, and otherwise unknown", async () => {
  const keys = { marital: ["M,D,female,35+,"], rates: { birth: [{ age: "30-39", rate: 0.9 }] }, end: 2012 };
  const { world, people } = await runLinked(listedPeople(["female,30,M,NE", "male,35,M,NE"], keys));
  const born = everyone(world).slice(2);
  const fathers = born.map((child) => people.father.get(child));
  expect(fathers).toEqual(born.map((child) => (people.born.get(child) < 2005 ? 1 : NOBODY)));
  expect(born.length).toBeGreaterThan(0);
});
