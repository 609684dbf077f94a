import { deepEqual, equal } from "node:assert/strict";
import { expect, test } from "vitest";
import { NOBODY } from "../../src/engine/people.js";
import { atEveryCensus, listed, present, runLinked } from "../support/linked.js";
import { rows } from "../support/loading.js";
import { naiveNetwork } from "../support/naive.js";
import { forRandomScenarios } from "../support/random-linked.js";

const sorted = (items) => [...items].sort((a, b) => a - b);

test("links, their number and those abroad equal an explicit network's", () =>
  forRandomScenarios(["network"], async (keys) => {
    const watch = (simulation) => {
      const { world } = simulation;
      const { network } = simulation.links;
      const links = naiveNetwork(simulation);
      atEveryCensus(world, () => {
        for (const person of present(world)) {
          const expected = sorted(links[person]);
          const abroad = expected.filter((link) => world.people.isPresent(link) && world.people.country(link) === 1);
          deepEqual(sorted(listed(network.linksOf(person))), expected);
          equal(network.degree(person), expected.length);
          equal(network.linksAbroad.get(person), abroad.length);
        }
      });
    };
    await runLinked(keys, { watch });
  }));

test("each standing household has exactly one cell, in its own country's grid", () =>
  forRandomScenarios(["network"], async (keys) => {
    const watch = ({ world, links: { households, network } }) =>
      atEveryCensus(world, () => {
        const standing = [...new Set(present(world).map((person) => households.of.get(person)))];
        for (const [country, { cells }] of network.grids.entries()) {
          const here = standing.filter((household) => households.country.get(household) === country);
          deepEqual(sorted(cells.filter((cell) => cell !== NOBODY)), sorted(here));
        }
      });
    await runLinked(keys, { watch });
  }));

test.each([1000, 16_000])("%i people who live alone have eight neighbours times the occupancy", async (size) => {
  const population = { table: rows("sex,age,count", "male,20-59,1"), size };
  const { valueIn } = await runLinked({ end: 2001, population, households: {}, network: { occupancy: 0.5 } });
  // Neighbours are binomial, and each link is counted twice. The grid's size is rounded to whole rows.
  const error = Math.sqrt((2 * 8 * 0.25) / size) + 1 / Math.sqrt(size);
  expect(Math.abs(valueIn(2000, "links") - 4)).toBeLessThan(4 * error);
});
