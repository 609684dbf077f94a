import fc from "fast-check";
import { expect, test } from "vitest";
import { keyOfSeed, Sequence } from "../../../src/engine/random.js";
import { randomDiscs, sharedDestinations } from "../../../src/models/circular/cities.js";
import { disc, Land } from "../../../src/models/circular/land.js";
import { Regions } from "../../../src/models/circular/regions.js";
import { model } from "../../../src/models/circular/run.js";
import { Schedule } from "../../../src/models/circular/schedule.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { naiveRun } from "./naive.js";

const SMALL = ["grid={ width: 14, height: 20, cityRadius: 2.5, forWorkers: 90 }", "host.firms=12", "end=1995"];
const readings = fc.record({
  "saving.debt": fc.boolean(),
  "network.ownPatch": fc.boolean(),
  "network.decay": fc.constantFrom(0.02, 0.25),
  "departure.baseline": fc.constantFrom(0.05, 0.3),
  "departure.withoutContacts": fc.constantFrom("stay", "meanWage"),
  "border.failuresPay": fc.boolean(),
  "return.ties": fc.constantFrom("linkAge", "yearsApart", "strength"),
  "return.perTie": fc.constantFrom(0, 0.03, 0.12),
  "return.sameYear": fc.boolean(),
  "grid.forWorkers": fc.constantFrom(90, 45),
  seed: fc.nat(),
});

function small(keys) {
  const set = [...SMALL, "workers.atHome=0.8", ...Object.entries(keys).map(([key, value]) => `${key}=${value}`)];
  return loadScenario("mexico-circular", { size: 90, set });
}

test("under every reading, each worker ends where a naive version of the paper's schedule puts them", async () => {
  let trips = 0;
  const claim = fc.asyncProperty(readings, async (keys) => {
    const { inputs, seed } = await small(keys);
    const regions = new Regions(inputs, keyOfSeed(seed));
    const world = regions.found(inputs.regions - 1);
    const schedule = new Schedule(world);
    for (let step = 0; step < inputs.warmUp; step++) schedule.step(inputs.years[0], false);
    for (const year of inputs.years) trips += schedule.step(year, true).migrations;
    for (const { id, patch, wealth, trips, links } of naiveRun(regions.found(inputs.regions - 1))) {
      expect([world.patch[id], world.trips[id], world.network.degree[id]]).toEqual([patch, trips, links.size]);
      expect(world.wealth[id]).toBeCloseTo(wealth, 4);
    }
  });
  await fc.assert(claim, { seed: 1, numRuns: 25, endOnFailure: true });
  // The agreement would be empty if hardly anybody moved.
  expect(trips).toBeGreaterThan(500);
}, 60_000);

test("people, trips and money add up under every reading", async () => {
  const claim = fc.asyncProperty(readings, async (keys) => {
    const { inputs, seed } = await small({ ...keys, bootstrap: 0 });
    const { tables, events } = await model.run(inputs, { seed });
    const at = (year) =>
      Object.fromEntries(
        tables.indicators.rows.filter((row) => row.year === year).map((row) => [row.indicator, row.value]),
      );
    for (let year = 1975; year < 1995; year++) {
      const [now, next] = [at(year), at(year + 1)];
      expect(next.residents + next.migrants).toBe(90);
      expect(next.migrants).toBe(now.migrants + now.migrations - now.returns);
      expect(next.capital).toBeCloseTo(now.capital + now.wages - now.consumption - now.migrationCosts, 4);
    }
    const legs = tables.trips.rows.filter(({ counting }) => counting === "legs");
    expect(legs.reduce((sum, { trips, people }) => sum + trips * people, 0)).toBe(events + at(1975).migrants);
    expect(tables.cities.rows.reduce((sum, { migrants }) => sum + migrants, 0)).toBe(at(1995).everMigrants);
  });
  await fc.assert(claim, { seed: 2, numRuns: 15, endOnFailure: true });
}, 60_000);

test("a city of radius 6.2 has 121 patches, which is a county's share of California on 7,000", () => {
  const patches = disc(6.2).reduce((sum, half, row) => sum + (2 * half + 1) * (row === 0 ? 1 : 2), 0);
  expect(patches).toBe(121);
  expect(patches / 7000).toBeCloseTo(6969 / 403933, 4);
});

test("a random step goes to each of the eight patches around, and never through a wall", () => {
  const land = new Land(3, 3);
  const steps = (patch) => Array.from({ length: 8 }, (_, choice) => land.randomStep(patch, (choice + 0.5) / 8));
  expect(steps(13)).toEqual([9, 10, 11, 12, 14, 15, 16, 17]);
  expect(new Set(steps(8))).toEqual(new Set([4, 5, 7, 8]));
  expect(new Set(steps(9))).toEqual(new Set([9, 10, 12, 13]));
});

test("three patches in a row are one city only when the middle one is drawn first, which is one time in three", () => {
  const luck = new Sequence(keyOfSeed(1), "discs");
  const draw = () => randomDiscs(new Land(20, 3), Int32Array.of(0, 0, 0, 6, 12), 6.2, luck);
  const share = Array.from({ length: 900 }, draw).filter(({ length }) => length === 1).length / 900;
  expect(Math.abs(share - 1 / 3)).toBeLessThan(4 * Math.sqrt(2 / 9 / 900));
});

test("of four pairs of neighbours two share a city, against four of all ten pairs", () => {
  const discs = (...groups) => groups.map((members) => ({ centre: 0, members }));
  const sharing = sharedDestinations({ cities: discs([2, 3, 4], [0, 1]), neighbourhoods: discs([0, 1, 2], [3, 4]) });
  expect(sharing).toEqual({ neighbours: 2 / 4, anyTwo: 4 / 10, favourite: 2 / 3 });
});
