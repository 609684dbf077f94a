import { charted, ofKind } from "../../engine/indicators.js";
import { isMap } from "../../tables/source-schema.js";
import type { CheckContext, ProcessDefinition } from "../definition.js";
import { checkEmployment } from "../employment.js";
import { Accounts } from "./accounts.js";
import { Bookkeeping, pricesIn } from "./bookkeeping.js";
import { watchCapital } from "./details.js";
import { publishBudget } from "./public.js";
import { type BudgetSettings, budgetSettings, wageFactorSettings } from "./settings.js";

declare module "../world.js" {
  interface ProcessInputs {
    readonly budget?: BudgetSettings;
  }
  interface Services {
    budget: Accounts;
  }
}

function check(context: CheckContext): void {
  checkEmployment("budget", context);
  const wages = isMap(context.given.budget) && context.given.budget.wages;
  for (const [index, factor] of (isMap(wages) && Array.isArray(wages.multiply) ? wages.multiply : []).entries()) {
    const where = wageFactorSettings.safeParse(factor).data?.where ?? {};
    context.checkStates(where, ["budget", "wages", "multiply", index, "where"]);
  }
}

/** Wages, pensions, consumption, remittances and each household's capital. */
export const budget: ProcessDefinition<BudgetSettings, Accounts> = {
  name: "budget",
  summary: "Wages, consumption and capital. It needs `households` and `employment`.",
  schema: budgetSettings,
  linksLives: true,
  requires: ["kin", "households"],
  after: ["network", "retirement"],
  indicators: {
    remittances: charted("flow", "Remittances over time", "Money a year"),
    ...ofKind("flow", "wages", "pensions", "capitalBroughtIn", "consumption", "migrationCosts", "capitalTakenOut"),
    ...ofKind("stock", "capital"),
    ...ofKind("meanOfStock", "meanCapital", "debtShare", "remittanceShare"),
  },
  check,
  setUp(world, settings) {
    const households = world.use("households");
    const migrationCost = world.inputs.migration?.cost ?? 0;
    const accounts = new Accounts(world, households, pricesIn(world.start, settings, migrationCost));
    const retirementAge = world.find("retirement")?.age ?? Infinity;
    const { pension } = settings;
    if (
      retirementAge === Infinity &&
      (typeof pension === "number" ? [pension] : Object.values(pension)).some(Boolean)
    ) {
      world.warnings.push(
        "budget.pension is set, and no pension is paid, because nobody retires. Add `retirement: {}`, or set it to 0. " +
          'A copy of the shipped process must keep the name "retirement".',
      );
    }
    new Bookkeeping(world, settings, {
      accounts,
      households,
      kin: world.use("kin"),
      network: world.find("network"),
      retirementAge,
      migrationCost,
    });
    return accounts;
  },
  publish: publishBudget,
  charts: () => import("./charts.js"),
  details: (accounts, world) => watchCapital(world, accounts.households, accounts),
};
