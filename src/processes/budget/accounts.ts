import { compilable } from "../../engine/compiler/compilable.js";
import { NOBODY } from "../../engine/people.js";
import { SELDOM } from "../../engine/record-layout.js";
import { type FloatColumn, type IntColumn, Records } from "../../engine/records.js";
import { daysBeforeMonths } from "../../engine/time.js";
import type { Households } from "../households/households.js";
import type { ProcessWorld } from "../world.js";

/** What holds for one calendar year. Amounts are monthly, except the cost. */
export interface Prices {
  readonly adultConsumption: number;
  readonly childConsumption: number;
  readonly pricesAbroad: number;
  readonly pension: number;
  /** The cost of migrating, against which each month's closing capital is held. */
  readonly cost: number;
  readonly surplusSpending: number;
  readonly debtCutback: number;
}

/** Money that has entered or left the households since the totals were last taken. */
export class Flows {
  wages = 0;
  pensions = 0;
  capitalBroughtIn = 0;
  consumption = 0;
  migrationCosts = 0;
  capitalTakenOut = 0;
  /** Part of `wages`, and not a flow in or out. */
  remittances = 0;
}

/** A member's role is the sum of these. */
export const ADULT = 1;
export const LIVES_ABROAD = 2;
export const PENSIONER = 4;

/** Households' capital. Nothing ticks: a household is settled up to today when it is read or about to change. */
export class Accounts {
  static readonly varying = ["flows", "year", "monthStarts", "prices"];
  static readonly inlined = ["capitalOf", "credit", "shareOfPoorMonths", "surplusOf"];
  flows = new Flows();
  /** Each person's monthly wage; 0 without a job. */
  readonly wage: FloatColumn;
  /** The wage that a migrant has abroad, or last had there, by `migrantNumber`. A short table stays in the cache. */
  readonly wageAbroad: FloatColumn;
  /** What each household's migrants send a month. */
  readonly remittance: FloatColumn;
  private readonly migrants = new Records();
  private readonly migrant: IntColumn;
  private readonly capital: FloatColumn;
  private readonly wageBill: FloatColumn;
  /** Members by role: children and adults at home, then abroad. */
  private readonly heads: readonly IntColumn[];
  private readonly pensioners: IntColumn;
  /** Days of this year that are settled. */
  private readonly settled: IntColumn;
  private readonly poorMonths: IntColumn;
  private readonly role: IntColumn;
  /** An adult's own poor months, less their household's. */
  private readonly poorMonthsBase: IntColumn;
  private readonly firstAdultMonth: IntColumn;
  private year: number;
  private monthStarts: readonly number[];

  constructor(
    private readonly world: ProcessWorld,
    readonly households: Households,
    private prices: Prices,
  ) {
    const { people } = world;
    this.year = Math.floor(world.start);
    this.monthStarts = daysBeforeMonths(this.year);
    this.capital = households.float();
    this.wageBill = households.float();
    this.remittance = households.float();
    this.heads = [households.int(), households.int(), households.int(), households.int()];
    this.pensioners = households.int();
    this.settled = households.int();
    this.poorMonths = households.int();
    this.wage = people.float();
    this.wageAbroad = this.migrants.float();
    this.migrant = people.int(NOBODY, SELDOM);
    world.stores.push(this.migrants);
    world.on.opened.listen(() => this.migrants.reserve(world.room));
    this.role = people.int();
    this.poorMonthsBase = people.int();
    this.firstAdultMonth = people.int();
  }

  /** A person's row in `wageAbroad`, which is added when it is first asked for. */
  migrantNumber(person: number): number {
    if (this.migrant.get(person) === NOBODY) this.migrant.set(person, this.migrants.add());
    return this.migrant.get(person);
  }

  open(household: number): void {
    this.settled.set(household, this.today());
  }

  capitalOf(household: number): number {
    this.settle(household);
    return this.capital.get(household);
  }

  /** The caller says where the money comes from, in `flows` or in another household. */
  credit(household: number, amount: number): void {
    this.settle(household);
    this.capital.add(household, amount);
  }

  payToMigrate(household: number): void {
    this.credit(household, -this.prices.cost);
    this.flows.migrationCosts += this.prices.cost;
  }

  /** The share of an adult's months so far that ended with capital below the cost of migrating: the slides' cc. */
  shareOfPoorMonths(person: number): number {
    const household = this.households.of.get(person);
    const months = this.monthsGone() - this.firstAdultMonth.get(person);
    if ((this.role.get(person) & ADULT) === 0 || months === 0) return 0;
    this.settle(household);
    return (this.poorMonthsBase.get(person) + this.poorMonths.get(household)) / months;
  }

  /** Adds a person to a household's books (1), or takes them off (-1). */
  book(person: number, household: number, sign: number): void {
    const role = this.role.get(person);
    this.settle(household);
    this.heads[role & (ADULT | LIVES_ABROAD)].add(household, sign);
    if (role & PENSIONER) this.pensioners.add(household, sign);
    if (role & ADULT) this.poorMonthsBase.add(person, -sign * this.poorMonths.get(household));
    this.wageBill.add(household, sign * this.wage.get(person));
  }

  /** Only while the person is off the books. */
  setRole(person: number, role: number): void {
    if (role & ADULT & ~this.role.get(person)) this.firstAdultMonth.set(person, this.monthsGone());
    this.role.set(person, role);
  }

  /** What a migrant earns beyond their own consumption. */
  surplusOf(migrant: number): number {
    const { adultConsumption, childConsumption, pricesAbroad } = this.prices;
    const need = this.role.get(migrant) & ADULT ? adultConsumption : childConsumption;
    return Math.max(0, this.wage.get(migrant) - need * pricesAbroad);
  }

  settleAll(): void {
    const { households } = this;
    for (let household = 0; household < households.count; household++) {
      if (households.size.get(household) > 0) this.settle(household);
    }
  }

  /** On 1 January, once everyone is settled. */
  openYear(prices: Prices): void {
    this.year++;
    this.monthStarts = daysBeforeMonths(this.year);
    this.prices = prices;
    for (let household = 0; household < this.households.count; household++) this.settled.set(household, 0);
  }

  /**
   * Klabunde, Zinn and Leuchter, eq. 5, for all the days since the last settlement at once. At a month's end, wages
   * and pensions come in, and then the household spends part of a surplus, or goes without to cut a debt.
   */
  private settle(household: number): void {
    const today = this.today();
    let day = this.settled.get(household);
    if (day === today) return;
    const { heads, monthStarts, flows } = this;
    const { adultConsumption, childConsumption, pricesAbroad, pension, cost, surplusSpending, debtCutback } =
      this.prices;
    const adults = heads[ADULT].get(household) + pricesAbroad * heads[ADULT | LIVES_ABROAD].get(household);
    const children = heads[0].get(household) + pricesAbroad * heads[LIVES_ABROAD].get(household);
    const daily = (adults * adultConsumption + children * childConsumption) / 30;
    const wages = this.wageBill.get(household);
    const pensions = pension * this.pensioners.get(household);
    let capital = this.capital.get(household);
    let consumed = daily * (today - day);
    let paydays = 0;
    let poorMonths = 0;
    for (let month = this.monthOf(day) + 1; month <= 12 && monthStarts[month] <= today; month++) {
      capital += wages + pensions - daily * (monthStarts[month] - day);
      day = monthStarts[month];
      const extra =
        capital > 0
          ? surplusSpending * capital
          : Math.max(debtCutback * capital, -daily * (day - monthStarts[month - 1]));
      capital -= extra;
      consumed += extra;
      paydays++;
      if (capital < cost) poorMonths++;
    }
    this.capital.set(household, capital - daily * (today - day));
    this.settled.set(household, today);
    this.poorMonths.add(household, poorMonths);
    flows.consumption += consumed;
    flows.wages += paydays * wages;
    flows.pensions += paydays * pensions;
    flows.remittances += paydays * this.remittance.get(household);
  }

  /** Whole days gone in the open year. The margin keeps rounding from undoing a midnight. */
  private today(): number {
    return ((this.world.now - this.year) * this.monthStarts[12] + 1e-7) | 0;
  }

  /** Whole months gone in the open year when `day` days have. */
  private monthOf(day: number): number {
    const guess = (day / 31) | 0;
    return this.monthStarts[guess + 1] <= day ? guess + 1 : guess;
  }

  private monthsGone(): number {
    return 12 * this.year + this.monthOf(this.today());
  }
}

compilable({ code: () => [Accounts], uses: () => [ADULT, LIVES_ABROAD, NOBODY, PENSIONER, daysBeforeMonths] });
