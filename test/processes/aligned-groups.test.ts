import { expect, test } from "vitest";
import { expectShare, named, run } from "../support/lives.js";
import { causes, load, refusal, rows } from "../support/loading.js";

const SIZE = 8000;
const people = rows("sex,age,region", "male,30,north", "male,70,north", "male,30,south", "male,70,south");
const base = {
  end: 2001,
  states: { region: ["north", "south"] },
  population: { people: people.flatMap((one) => Array(SIZE / 4).fill(one)) },
  rates: { death: rows("cause,rate", "a,0.02", "b,0.06") },
};
const deaths = (count, more) => ({ rate: "death", totals: { 2000: count }, ...more });
async function deathsUnder(align, more) {
  const results = await run({ ...base, align, ...more });
  const regionOf = new Map(results.people.map(({ person, region }) => [person, region]));
  const all = named(results.events, "death").map((one) => ({ ...one, region: regionOf.get(one.person) }));
  return { ...results, count: (holds) => all.filter(holds).length };
}

test.each([1, 4])(
  "in %d communities, totals by region and age are met, and the others stay free",
  async (communities) => {
    const { count, indicators } = await deathsUnder(
      [deaths(401, { where: { region: "north" } }), deaths(203, { where: { age: "65+", region: "south" } })],
      { communities },
    );
    expect(count(({ region }) => region === "north")).toBe(401);
    expect(count(({ region, age }) => region === "south" && age >= 65)).toBe(203);
    expectShare(
      count(({ region, age }) => region === "south" && age < 65),
      SIZE / 4,
      -Math.expm1(-0.08),
    );
    expectShare(
      count(({ region, detail }) => region === "north" && detail === "a"),
      401,
      0.25,
    );
    const factorOf = (name) => indicators.find(({ indicator, sex }) => indicator === name && sex === "all").value;
    expect(factorOf("death_northFactor")).toBeCloseTo(-Math.log1p(-401 / 4000) / 0.08, 2);
    expect(factorOf("death_south_age_65_upFactor")).toBeCloseTo(-Math.log1p(-203 / 2000) / 0.08, 2);
  },
);

test("people count towards a total from the birthday that brings them into its ages", async () => {
  const population = { people: Array(1000).fill({ sex: "male", age: 64.5, region: "north" }) };
  const { count } = await deathsUnder([deaths(50, { where: { age: "65+" } })], { population });
  expect(count(({ age }) => age >= 65)).toBe(50);
  expectShare(
    count(({ age }) => age < 65),
    1000,
    -Math.expm1(-0.04),
  );
});

test("a total for one cause leaves the others free", async () => {
  const { count } = await deathsUnder([deaths(100, { cause: "a" })]);
  expect(count(({ detail }) => detail === "a")).toBe(100);
  expectShare(
    count(({ detail }) => detail === "b"),
    SIZE - 50,
    -Math.expm1(-0.06),
  );
});

test("groups that overlap may have totals in different years", async () => {
  const align = [deaths(100), { rate: "death", where: { region: "north" }, totals: { 2001: 300 } }];
  const { count } = await deathsUnder(align, { end: 2002 });
  expect([count(({ time }) => time < 2001), count(({ time, region }) => time >= 2001 && region === "north")]).toEqual([
    100, 300,
  ]);
});

const north = deaths(9, { where: { region: "north" } });
test.each([
  [{ align: [deaths(9), north] }, /could count towards both/],
  [{ align: [north, deaths(9, { where: { age: "65+" } })] }, /could count towards both/],
  [
    { align: [deaths(9, { where: { age: "0-64" } }), deaths(9, { where: { age: "60+" } })] },
    /could count towards both/,
  ],
  [{ align: [deaths(9, { cause: "a" }), deaths(9)] }, /could count towards both/],
  [{ align: [north, north] }, /has another total for 2000/],
  [{ align: [deaths(9, { cause: "c" })] }, /no cause "c"/],
  [{ align: [deaths(9, { where: { region: "west" } })] }, /unknown region state/],
  [{ align: [deaths(9, { where: { parity: 1 } })] }, /cannot be narrowed by "parity"/],
  [
    { align: [north], adjust: [{ rate: "death", where: { region: "north" }, multiply: 2, keepAverage: true }] },
    /would not be met/,
  ],
  [
    {
      align: [{ rate: "region", from: "north", to: "south", totals: { 2000: 1 } }],
      rates: { region: rows("from,to,after", "north,south,1") },
    },
    /has `after`/,
  ],
])("totals that overlap or cannot be met are refused: %#", async (more, message) => {
  expect(causes((await refusal(load({ ...base, population: { people }, ...more }))).problems)).toMatch(message);
});
