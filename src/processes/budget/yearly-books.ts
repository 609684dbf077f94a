import { bound, compilable } from "../../engine/compiler/compilable.js";
import { BOTH, type Indicator } from "../../engine/indicators.js";
import type { World } from "../../engine/world.js";
import { type Accounts, Flows } from "./accounts.js";

/** Closes each year into indicators, and has the next one opened. */
export class YearlyBooks {
  static readonly varying = ["yearStart"];
  private readonly flows: readonly { readonly name: keyof Flows; readonly indicator: Indicator }[];
  private readonly capital: Indicator;
  private readonly meanCapital: Indicator;
  private readonly inDebt: Indicator;
  private readonly receiving: Indicator;
  private yearStart: number;

  constructor(
    private readonly world: World,
    private readonly accounts: Accounts,
    private readonly openYear: (year: number) => void,
  ) {
    this.flows = (Object.keys(new Flows()) as (keyof Flows)[]).map((name) => ({
      name,
      indicator: world.indicator(name, { as: "total", of: "flow" }),
    }));
    this.capital = world.indicator("capital", { as: "total", of: "stock" });
    this.meanCapital = world.indicator("meanCapital", { as: "mean", of: "stock" });
    this.inDebt = world.indicator("debtShare", { as: "mean", of: "stock" });
    this.receiving = world.indicator("remittanceShare", { as: "mean", of: "stock" });
    this.yearStart = world.start;
    world.on.ended.listen(bound(this, this.closeYear));
    world.on.census.listen(bound(this, this.turnYear));
  }

  private closeYear(): void {
    const { accounts } = this;
    accounts.settleAll();
    for (const { name, indicator } of this.flows) indicator.addAt(this.yearStart, BOTH, accounts.flows[name], 1);
    accounts.flows = new Flows();
    this.yearStart = this.world.now;
  }

  private turnYear(): void {
    const { now, start } = this.world;
    if (now > start) {
      this.closeYear();
      this.openYear(now);
    }
    this.takeStock();
  }

  private takeStock(): void {
    const { accounts } = this;
    const { households } = accounts;
    let count = 0;
    let capital = 0;
    let inDebt = 0;
    let atHome = 0;
    let receiving = 0;
    for (let household = 0; household < households.count; household++) {
      const size = households.size.get(household);
      if (size === 0) continue;
      const held = accounts.capitalOf(household);
      const isAtHome = +(households.membersAbroad.get(household) < size);
      count++;
      capital += held;
      inDebt += +(held < 0);
      atHome += isAtHome;
      receiving += isAtHome & +(accounts.remittance.get(household) > 0);
    }
    const { now } = this.world;
    this.capital.addAt(now, BOTH, capital, count);
    this.meanCapital.addAt(now, BOTH, capital, count);
    this.inDebt.addAt(now, BOTH, inDebt, count);
    this.receiving.addAt(now, BOTH, receiving, atHome);
  }
}

compilable({ code: () => [YearlyBooks], uses: () => [BOTH, Flows] });
