import { describe, expect, test } from "vitest";
import { loadScenario, simulate } from "../../../../src/index.js";
import { doubts, gompertz } from "../../../support/doubts.js";
import { causes, load } from "../../../support/loading.js";

const vital = { death: gompertz(), birth: [{ age: "20-39", rate: 0.1 }] };
const women = (age, place, count = 100) => ({ sex: "female", age, place, count });
const base = { states: { place: ["town", "coast"] }, population: { table: [women("20-29", "coast")] }, rates: vital };
const withMoves = { rates: { ...vital, place: [{ from: "town", to: "coast", rate: 0.1 }] } };

describe("first states", () => {
  test("newborns in an empty state are warned of, and the fix puts them with their mothers", async () => {
    expect(await doubts(base)).toEqual(["newborn-state"]);
    const [, rule] = /`atBirth: (.*?)`/.exec((await load(base)).warnings[0].fix);
    const mended = await loadScenario({ start: 2000, end: 2010, ...base }, { set: [`atBirth=${rule}`] });
    const { population, run } = await simulate(mended);
    expect(run.warnings).toEqual([]);
    expect(new Set(population.filter(({ age }) => age < 10).map(({ place }) => place))).toEqual(new Set(["coast"]));
  });

  test("a state that people leave, or that the young hold, passes", async () => {
    expect(await doubts({ ...base, ...withMoves })).toEqual([]);
    expect(await doubts({ ...base, atAge: [{ dimension: "place", age: 6, to: "coast" }] })).toEqual([]);
    expect(
      await doubts({ ...base, population: { table: [women("0-4", "town", 1), women("20-29", "coast")] } }),
    ).toEqual([]);
  });

  test("a way out is no excuse where the youngest children are all elsewhere", async () => {
    const table = [women("0-4", "coast"), women("20-29", "coast")];
    expect(await doubts({ ...base, ...withMoves, population: { table } })).toEqual(["newborn-state"]);
  });

  test("a fixed dimension whose first state is common gets a note", async () => {
    const table = [women("20-29", "town"), women("20-29", "coast")];
    const { warnings, notes } = await load({ ...base, population: { table } });
    expect([warnings, causes(notes)]).toEqual([[], expect.stringContaining('every newborn starts in place "town"')]);
  });

  test("immigrants with no state are warned of even under `inherit`, until either fix is followed", async () => {
    const keys = { ...base, atBirth: { place: { inherit: "mother" } }, immigration: [women("20-24", undefined)] };
    expect(await doubts(keys)).toEqual(["immigrant-state"]);
    expect(await doubts({ ...keys, immigration: [women("20-24", "coast")] })).toEqual([]);
    expect(await doubts(keys, { set: ["atBirth.place.otherwise.shares.coast=1"] })).toEqual([]);
  });
});

describe("unknown parents", () => {
  const keys = {
    ...base,
    population: { table: [women("0-14", "town"), women("20-49", "coast")] },
    atAge: [{ dimension: "place", age: 15, to: "coast", where: { mother: { place: "coast" } } }],
  };

  test("children with no known mother are warned of, unless `households` finds them one", async () => {
    expect(await doubts(keys)).toEqual(["unknown-parents"]);
    expect(await doubts({ ...keys, households: {} })).toEqual([]);
  });

  test("immigrant children are warned of, and immigrant adults are not", async () => {
    const arriving = (age) => doubts({ ...keys, households: {}, immigration: [women(age, "town")] });
    expect([await arriving("5-9"), await arriving("20-24")]).toEqual([["unknown-parents"], []]);
  });
});

describe("adjustments", () => {
  const scenario = (entry) =>
    load({
      maxAge: 90,
      states: { job: ["none", "paid", "own", "army"] },
      rates: {
        ...vital,
        job: [
          { from: "none", to: "paid", age: "15-64", duration: "0-9", rate: 0.2 },
          { from: "paid", to: "own", rate: 0.1 },
        ],
      },
      adjust: [{ multiply: 1.1, ...entry }],
    });

  test.each([
    [{ rate: "birth", where: { sex: "male" } }, "only to women"],
    [{ rate: "birth", where: { age: "45-49" } }, "rates are 0"],
    [{ rate: "job", to: "paid", where: { duration: "10+" } }, "rates are 0"],
    [{ rate: "death", where: { age: "95+" } }, "of its ages"],
    [{ rate: "death", since: 2050 }, "outside the run"],
    [{ rate: "death", until: 2000 }, "outside the run"],
    [{ rate: "job", from: "none", to: "own" }, "no job rate"],
    [{ rate: "death", where: { job: "army" } }, "can have the job"],
    [{ rate: "death", where: { country: "abroad" } }, "can have the country"],
    [{ rate: "death", where: { wives: "2+" } }, "can have the wives"],
  ])("%j is warned of", async (entry, reason) => {
    expect(causes((await scenario(entry)).warnings)).toMatch(new RegExp(`^adjust.0 changes nothing: .*${reason}`));
  });

  test.each([
    { rate: "birth", where: { sex: ["female", "male"], age: ["10-14", "39-49"], parity: "3+" } },
    { rate: "death", where: { job: ["own", "army"], sex: "male" }, since: 2049 },
    { rate: "job", from: "paid", multiply: 1 },
  ])("%j passes", async (entry) => {
    expect((await scenario(entry)).warnings).toEqual([]);
  });

  test("years before the start count where they shape an implied past", async () => {
    const keys = { ...base, ...withMoves, adjust: [{ rate: "place", until: 1995, multiply: 2 }] };
    expect(await doubts({ ...keys, population: { table: [women("20-29", undefined)] } })).toEqual([]);
    expect(await doubts(keys)).toEqual(["unused-adjustment"]);
  });

  test("switching migration off in a scenario written for it brings no warning", async () => {
    expect((await loadScenario("senegal", { set: ["migration=null"] })).warnings).toEqual([]);
  });
});
