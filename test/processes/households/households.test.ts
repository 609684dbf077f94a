import { expect, test } from "vitest";
import { listedPeople, NO_MIGRANTS, STILL_BUDGET } from "../../support/households.js";
import { becomes, dies, listed, present, runLinked } from "../../support/linked.js";

/** A mother, a father, and their children of 14 and 3. */
const family = ["female,40,M,NE", "male,45,M,NE", "male,14,NM,NE", "female,3,NM,NE"];
const strangers = (length) => Array.from({ length }, () => "male,70,W,NE");
const blocks = { households: {}, budget: STILL_BUDGET };
const bothParentsDie = [0, 1].map((parent) => [2005, parent, dies]);

/** Each household's members and capital at the end. */
async function homes(people, keys, script = []) {
  const { world, households, accounts } = await runLinked(listedPeople(people, { ...blocks, ...keys }), { script });
  return [...new Set(present(world).map((one) => households.of.get(one)))].map((household) => [
    present(world).filter((one) => households.of.get(one) === household),
    Math.round(accounts.capitalOf(household)),
  ]);
}

test("founding spouses and their children share a household", async () => {
  expect(await homes(family, {})).toEqual([[[0, 1, 2, 3], 1200]]);
});

test("a new couple forms a household, with their dependent children and their capital", async () => {
  const people = ["female,30,D,NE", "male,5,NM,NE", "male,23,NM,NE"];
  expect(await homes(people, { marital: ["D,M,,32+,"] })).toEqual([[[0, 1, 2], 1200]]);
});

test("on divorce the children stay with their mother, and capital is split by head", async () => {
  expect(await homes(family, { marital: ["M,D,female,42+,"] })).toEqual([
    [[0, 2, 3], 900],
    [[1], 300],
  ]);
});

test("an orphan joins kin, and brings what is left", async () => {
  const found = await homes([...family, ...strangers(20)], { households: { leaveHomeAge: 18 } }, bothParentsDie);
  expect(found[0]).toEqual([[2, 3], 1200]);
});

test("an orphan is not sent to the empty home of kin who are abroad", async () => {
  const keys = { ...NO_MIGRANTS, households: { leaveHomeAge: 18 } };
  const script = [[2004.5, 2, becomes("country", "abroad")], ...bothParentsDie];
  const found = await homes([...family, ...strangers(1)], keys, script);
  expect(found.map(([members]) => members)).toEqual([[2], [3, 4]]);
});

test("an orphan with no kin joins a neighbour", async () => {
  let neighbours = [];
  const watch = ({ world, links: { households, network } }) =>
    world.on.started.listen(() => {
      neighbours = listed(network.linksOf(1)).map((link) => households.of.get(link));
    });
  const keys = { households: {}, network: { occupancy: 0.9 } };
  const people = ["female,30,D,NE", "male,3,NM,NE", ...strangers(300)];
  const { households } = await runLinked(listedPeople(people, keys), { watch, script: [[2005, 0, dies]] });
  expect(neighbours).toContain(households.of.get(1));
  expect(households.size.get(households.of.get(1))).toBe(2);
});

test("an emptied household's capital goes to the children in equal parts", async () => {
  const people = ["female,45,D,NE", "male,17,NM,NE", "male,16,NM,NE"];
  const keys = { households: { leaveHomeAge: 18 }, end: 2006 };
  expect((await homes(people, keys)).map(([, capital]) => capital)).toEqual([200, 200, 200]);
  expect((await homes(people, keys, [[2005, 0, dies]])).map(([, capital]) => capital)).toEqual([300, 300]);
});

test("capital with no heir leaves the model", async () => {
  const { valueIn } = await runLinked(listedPeople(strangers(2), blocks), { script: [[2005.5, 0, dies]] });
  expect([valueIn(2005, "capitalTakenOut"), valueIn(2006, "capital")]).toEqual([600, 600]);
});
