import { expect, test } from "vitest";
import { EMIGRATED, NOBODY } from "../../../src/engine/people.js";
import { Compatibility } from "../../../src/processes/marriage/compatibility.js";
import { Marital } from "../../../src/processes/marriage/marital.js";
import { listedPeople, NO_MIGRANTS } from "../../support/households.js";
import { becomes, dies, runLinked, stateOf } from "../../support/linked.js";

const dueIn = (sex, time) => `${sex},${2025 - time},NM,NE`;
const pair = [dueIn("female", 2003), dueIn("male", 2003.3)];
const couple = ["female,30,M,NE", "male,35,M,NE"];

/** Person 0's marital rows, as [time, detail, spouse]. */
async function story(people, keys = {}, script = []) {
  const { events } = await runLinked(listedPeople(people, keys), { script });
  const own = events.filter(({ person, event, detail }) => person === 0 && event === "marital" && detail !== null);
  return own
    .filter(({ other }) => other !== null)
    .map(({ time, detail, other }) => [Number(time.toFixed(4)), detail, other]);
}

test("the wedding is midway between the two drawn times", async () => {
  expect(await story(pair)).toEqual([[2003.15, "wedding", 1]]);
  const { valueIn } = await runLinked(listedPeople(pair));
  expect(valueIn(2003, "marriageDelay", "female")).toBeCloseTo(0.15, 4);
  expect(valueIn(2003, "marriageDelay", "male")).toBeCloseTo(-0.15, 4);
});

test("a seeker enters `window` before their drawn time, and no wedding is in the past", async () => {
  expect(await story(pair, { marriageMarket: { window: 0.1 } })).toEqual([[2003.2, "wedding", 1]]);
  expect(await story([pair[0], dueIn("male", 2004.2)])).toEqual([[2003.7, "wedding", 1]]);
});

test("a time drawn inside the window enters at once", async () => {
  expect(await story([dueIn("female", 2000.1), dueIn("male", 2000.3)])).toEqual([[2000.2, "wedding", 1]]);
});

test("a change of rate takes a seeker out of the market, but an engagement stands", async () => {
  const keys = { adjust: [{ rate: "marital", where: { employment: "E" }, multiply: 0 }] };
  const hiredIn = (time) => [[time, 0, becomes("employment", "E")]];
  expect(await story(pair, keys, hiredIn(2002.7))).toEqual([]);
  expect(await story(pair, keys, hiredIn(2002.9))).toEqual([[2003.15, "wedding", 1]]);
});

test("the second entry triggers a match, whereas `trigger: due` waits for a better one", async () => {
  const people = [...pair, dueIn("male", 2003.4)];
  expect(await story(people, { marriageMarket: { usualAgeGap: -5 } })).toEqual([[2003.15, "wedding", 1]]);
  const waiting = { usualAgeGap: -5, trigger: "due" };
  expect(await story(people, { marriageMarket: waiting })).toEqual([[2003.2, "wedding", 2]]);
});

test.each([
  ["dies", dies],
  ["migrates", becomes("country", "abroad")],
])("someone whose betrothed %s returns to the market", async (_, act) => {
  const people = [...pair, dueIn("male", 2003.6)];
  expect(await story(people, NO_MIGRANTS, [[2002.9, 1, act]])).toEqual([[2003.3, "wedding", 2]]);
});

test("after `patience` a seeker draws again, and each draw is reported", async () => {
  const { series, total } = await runLinked(
    listedPeople([dueIn("female", 2003.5)], { marriageMarket: { patience: 3 } }),
  );
  const drawn = series("marriagesDrawn", "female").filter(({ value }) => value > 0);
  expect(drawn.map(({ year, value }) => [year, value])).toEqual([2003, 2006, 2009].map((year) => [year, 1]));
  expect(total("marriages")).toBe(0);
});

test("a widow's remarriage clock starts at her husband's death", async () => {
  const people = [...couple, dueIn("male", 2003.4)];
  expect(await story(people, { marital: ["W,M,,,2+"] }, [[2001.2, 1, dies]])).toEqual([
    [2001.2, "widowhood", 1],
    [2003.3, "wedding", 2],
  ]);
});

test("the wife's clock drives divorce, and the husband's rate is unused", async () => {
  expect(await story(couple, { marital: ["M,D,female,32+,"] })).toEqual([[2002, "divorce", 1]]);
  expect(await story(couple, { marital: ["M,D,male,37+,"] })).toEqual([]);
});

test("the spouse of someone who leaves observation alive stays married", async () => {
  const script = [[2002, 1, ({ world }, person) => world.remove(person, EMIGRATED)]];
  const { world, kin, events } = await runLinked(listedPeople(couple), { script });
  expect([stateOf(world, 0, "marital"), kin.spouse(0), events]).toEqual(["M", NOBODY, []]);
});

test("founding wives who are left unpaired are reported", async () => {
  const { world } = await runLinked(listedPeople([...couple, "female,40,M,NE"]));
  expect(world.warnings).toEqual([expect.stringContaining("1 of the 2 married women")]);
});

test("compatibility is 0.3 × 5 - 0.02 × 25 - 0.5 - 0.1 + 0.7 for a divorced mother and a man five years older", async () => {
  const weights = { ageGap: 0.3, same: { employment: 0.7 } };
  const keys = { end: 2000.1, marriageMarket: { compatibility: weights } };
  const { inputs, world, people } = await runLinked(
    listedPeople(["female,30,D,E", "male,35,NM,E", "male,5,NM,NE"], keys),
  );
  expect(new Compatibility(inputs.marriageMarket, people, new Marital(world.space)).score(0, 1)).toBeCloseTo(1.1, 9);
});
