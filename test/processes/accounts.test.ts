import { equal, ok } from "node:assert/strict";
import { expect, test } from "vitest";
import { atEveryCensus, present, runLinked } from "../support/linked.js";
import { naiveBudget } from "../support/naive.js";
import { forRandomScenarios } from "../support/random-linked.js";

const isClose = (found, expected, scale) => Math.abs(found - expected) <= 1e-8 * (1 + Math.abs(scale));

test("capital and cc equal a day-by-day loop's", () =>
  forRandomScenarios(["budget"], async (keys) => {
    const watch = (simulation, inputs) => {
      const { accounts, households } = simulation.links;
      const naive = naiveBudget(simulation, inputs);
      atEveryCensus(simulation.world, () => {
        for (const person of present(simulation.world)) {
          const [found, expected] = [accounts.capitalOf(households.of.get(person)), naive.capitalOf(person)];
          ok(isClose(found, expected, expected), `capital is ${found}, not ${expected}, in ${simulation.world.now}`);
          equal(accounts.shareOfPoorMonths(person), naive.costRisk(person));
        }
      });
    };
    await runLinked(keys, { watch });
  }));

test("money is conserved in every year", () =>
  forRandomScenarios(["budget"], async (keys) => {
    const { series, valueIn } = await runLinked(keys);
    const stocks = series("capital");
    expect(stocks.length).toBeGreaterThan(1);
    for (const [index, { year, value }] of stocks.slice(0, -1).entries()) {
      const flow = (name) => valueIn(year, name);
      const income = flow("wages") + flow("pensions") + flow("capitalBroughtIn");
      const outgo = flow("consumption") + flow("migrationCosts") + flow("capitalTakenOut");
      ok(isClose(stocks[index + 1].value, value + income - outgo, Math.abs(value) + Math.abs(income)), `in ${year}`);
    }
  }));
