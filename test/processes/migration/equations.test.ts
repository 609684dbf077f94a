import { ok } from "node:assert/strict";
import { expect, test } from "vitest";
import { NOBODY } from "../../../src/engine/people.js";
import {
  attitude,
  chanceToAdvance,
  chanceToCross,
  control,
  intention,
  stageRate,
} from "../../../src/processes/migration/equations.js";
import { migrationSettings } from "../../../src/processes/migration/settings.js";
import { atEveryCensus, present, runLinked } from "../../support/linked.js";
import { inYear, naiveBudget, naiveNetwork, onAttempt } from "../../support/naive.js";
import { forRandomScenarios } from "../../support/random-linked.js";

const settings = migrationSettings.parse({
  attitude: { capital: -0.001, wage: -0.002, householdSize: 0.5, familyAbroad: 0.3 },
  costImportance: 0.8,
  intention: { attitude: 2, norm: 3, control: 0.5 },
  baseline: 0.1,
  stageRate: 0.5,
  stageResponse: 2,
});
const beliefs = {
  ...{ capital: 1000, wage: 250, householdSize: 6, familyAbroad: 2, higherIncome: 0.5, norm: 0.2 },
  ...{ borderRisk: 0.25, costRisk: 0.5, enforcement: 2 },
};

test("eq. 1 and 2: attitude is (-1 - 0.5 + 3) × 0.5 + 0.3 × 2", () => {
  expect(attitude(settings, beliefs)).toBeCloseTo(1.35, 12);
});

test("eq. 3: control is -(2 × 0.25 + 0.8 × 0.5)", () => {
  expect(control(settings, beliefs)).toBeCloseTo(-0.9, 12);
});

test("eq. 4: intention is 0.1 + 2 × 1.35 + 3 × 0.2 - 0.5 × 0.9", () => {
  expect(intention(settings, beliefs)).toBeCloseTo(2.95, 12);
});

test("eq. 7: odds of 3 to 1 advance three in four, and a negative intention nobody", () => {
  expect(chanceToAdvance(Math.log(3))).toBeCloseTo(0.75, 12);
  expect([chanceToAdvance(0), chanceToAdvance(-1e-9)]).toEqual([0.5, 0]);
});

test("eq. 9: the stage rate is 0.5 × 3², and stays finite and above zero", () => {
  expect(stageRate(settings, Math.log(3))).toBeCloseTo(4.5, 12);
  expect(stageRate(settings, 1e6)).toBe(365);
  expect(stageRate(settings, -1e6)).toBeGreaterThan(0);
});

test("eq. 10: the chance to cross falls with enforcement, but never below one half", () => {
  expect(chanceToCross(1 / Math.log(4))).toBeCloseTo(0.8, 12);
  expect(chanceToCross(1e9)).toBeCloseTo(0.5, 8);
});

test("intention equals a scan of an explicit network, with a day-by-day budget", async () => {
  let attemptsMade = 0;
  const claim = async (keys) => {
    const attempts = [];
    const watch = (simulation, inputs) => {
      const { world } = simulation;
      const { people } = world;
      const { households, migration } = simulation.links;
      const given = inputs.migration;
      const links = naiveNetwork(simulation);
      const budget = naiveBudget(simulation, inputs);
      const migrants = new Set();
      const family = [];
      const isAbroad = (one) => people.isPresent(one) && people.country(one) === 1;
      const housemates = (one) => present(world).filter((mate) => households.of.get(mate) === households.of.get(one));
      const share = (part, all) => (all.length === 0 ? 0 : part.length / all.length);

      function meetFamily(person) {
        if (households.of.get(person) === NOBODY) return;
        const all = housemates(person);
        for (const one of all) family[one] = new Set([...(family[one] ?? []), ...all.filter(isAbroad)]);
      }
      households.on.moved.listen(meetFamily);
      world.on.started.listen(() => {
        for (const founder of present(world).filter(isAbroad)) migrants.add(founder);
      });
      world.on.changed.listen((person, dimension) => {
        if (dimension !== world.space.country) return;
        if (isAbroad(person)) migrants.add(person);
        meetFamily(person);
      });
      onAttempt(simulation, (person, hasFailed) => attempts.push({ person, hasFailed }));

      function scan(person) {
        const { wage } = budget.persons[person];
        const gone = [...links[person]].filter((link) => migrants.has(link));
        const betterPaid = gone.filter((link) => budget.persons[link].wageAbroad > wage);
        const heard = attempts.filter((attempt) => links[person].has(attempt.person));
        const failed = heard.filter(({ hasFailed }) => hasFailed);
        const { capital: a1, wage: a2, householdSize: a3, familyAbroad: a4 } = given.attitude;
        const { attitude: a5, norm: a6, control: a7 } = given.intention;
        const ew = a1 * budget.capitalOf(person) + a2 * wage + a3 * housemates(person).length;
        const A = ew * share(betterPaid, gone) + a4 * [...family[person]].filter(isAbroad).length;
        const pb = inYear(given.enforcement, world.now);
        const crossing =
          given.successProbability === undefined
            ? 1 / (1 + Math.exp(-1 / pb))
            : inYear(given.successProbability, world.now);
        const cb = given.beliefs === "learned" ? share(failed, heard) : 1 - crossing;
        const PBC = -(pb * cb + given.costImportance * budget.costRisk(person));
        return given.baseline + a5 * A + a6 * share(gone, [...links[person]]) + a7 * PBC;
      }

      atEveryCensus(world, () => {
        for (const person of present(world).filter((one) => !isAbroad(one))) {
          const [found, expected] = [intention(given, migration.knowledge.beliefsOf(person)), scan(person)];
          ok(Math.abs(found - expected) < 1e-8, `intention is ${found}, not ${expected}, in ${world.now}`);
        }
      });
    };
    const { events } = await runLinked(keys, { watch });
    expect(attempts).toHaveLength(events.filter(({ detail }) => detail === "attempt").length);
    attemptsMade += attempts.length;
  };
  await forRandomScenarios(["migration"], claim, 30);
  expect(attemptsMade).toBeGreaterThan(300);
});
