import { ABROAD, FEMALE } from "../../engine/dimensions.js";
import { BOTH } from "../../engine/indicators.js";
import { IntList } from "../../engine/lists.js";
import { DEAD, NOBODY } from "../../engine/people.js";
import { byYear, type Series } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import { Employment } from "../employment.js";
import type { Households } from "../households/households.js";
import type { Kin } from "../kin/kin.js";
import type { Network } from "../network/network.js";
import { type Accounts, ADULT, Flows, LIVES_ABROAD, PENSIONER, type Prices } from "./accounts.js";
import type { BudgetSettings } from "./settings.js";
import { wageFactor } from "./wage-factors.js";

interface Needs {
  readonly accounts: Accounts;
  readonly households: Households;
  readonly kin: Kin;
  readonly network: Network | undefined;
  /** Infinity where nobody retires. */
  readonly retirementAge: number;
  readonly migrationCost: Series;
}

export function pricesIn(year: number, settings: BudgetSettings, migrationCost: Series): Prices {
  const now = (series: Series): number => byYear(series)(year);
  return {
    adultConsumption: now(settings.adultConsumption),
    childConsumption: now(settings.childConsumption),
    pricesAbroad: now(settings.pricesAbroad),
    pension: now(settings.pension),
    cost: now(migrationCost),
    surplusSpending: settings.surplusSpending,
    debtCutback: settings.debtCutback,
  };
}

/** Keeps each household's books in step with its members, their jobs and their ages. */
export function keepBooks(world: World, settings: BudgetSettings, needs: Needs): void {
  const { accounts, households, kin, network, retirementAge } = needs;
  const { people } = world;
  const employment = new Employment(world);
  const random = world.stream("wage");
  const basicWage = people.float();
  const wages = [settings.wages.home, settings.wages.abroad].map((wage) => ({ ...wage, mean: byYear(wage.mean) }));
  const factor = wageFactor(world, settings.wages.multiply);
  const premium = byYear(settings.networkPremium);
  const heirs = new IntList();

  /** Log-normal about the mean of the year in which the job starts. */
  function drawWage(person: number): number {
    if (!employment.hasJob(person)) return 0;
    const { mean, spread, femaleRatio } = wages[people.country(person)];
    const scale = mean(world.now) * factor(person) * (people.sex(person) === FEMALE ? femaleRatio : 1);
    return scale * Math.exp(spread * random.normal(person) - (spread * spread) / 2);
  }

  /** Works out a person's role and wage, while they are off the books. */
  function assess(person: number): void {
    const isAbroad = people.country(person) === ABROAD;
    const isRetired = world.age(person) >= retirementAge;
    const role = (households.isAdult(person) ? ADULT : 0) + (isAbroad ? LIVES_ABROAD : 0);
    accounts.setRole(person, role + (isRetired ? PENSIONER : 0));
    accounts.wage.set(person, basicWage.get(person));
    if (!isAbroad || !employment.hasJob(person)) return;
    // The wage premium for having a contact abroad (the slides' dw).
    if (network !== undefined && network.linksAbroad.get(person) > 0) accounts.wage.add(person, premium(world.now));
    accounts.wageAbroad.set(person, accounts.wage.get(person));
  }

  /** Only a household with someone at home can receive a remittance. */
  function sumRemittances(household: number): void {
    const abroad = households.membersAbroad.get(household);
    let sum = 0;
    if (abroad > 0 && abroad < households.size.get(household)) {
      for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
        if (people.country(member) === ABROAD) sum += accounts.surplusOf(member);
      }
    }
    accounts.remittance.set(household, sum);
  }

  function rebook(person: number): void {
    const household = households.of.get(person);
    accounts.book(person, household, -1);
    assess(person);
    accounts.book(person, household, 1);
    sumRemittances(household);
  }

  /** Whoever leaves a household alive takes their share by head. Returns what they carry. */
  function withdraw(person: number, household: number, isAlive: boolean): number {
    accounts.book(person, household, -1);
    sumRemittances(household);
    const share = isAlive ? accounts.capitalOf(household) / (households.size.get(household) + 1) : 0;
    accounts.credit(household, -share);
    return share;
  }

  /** Opens the books for someone who enters observation. Returns what they bring. */
  function admit(person: number): number {
    basicWage.set(person, drawWage(person));
    assess(person);
    setBirthday(person);
    const capital = households.isAdult(person) ? settings.startingCapital : 0;
    if (hasStarted) accounts.flows.capitalBroughtIn += capital;
    return capital;
  }

  /** Children inherit in equal parts; failing them, parents; failing them, siblings. */
  function bequeath(household: number, lastMember: number): void {
    const estate = accounts.capitalOf(household);
    if (estate === 0) return;
    accounts.credit(household, -estate);
    if (kin.addLivingChildren(lastMember, heirs.clear()).length === 0) kin.addLivingParents(lastMember, heirs);
    if (heirs.length === 0) kin.addLivingSiblings(lastMember, heirs);
    if (heirs.length === 0) accounts.flows.capitalTakenOut += estate;
    for (let index = 0; index < heirs.length; index++) {
      accounts.credit(households.of.get(heirs.items[index]), estate / heirs.length);
    }
  }

  const birthday = world.alarm((person) => {
    rebook(person);
    setBirthday(person);
  });

  /** Waits for the next age that changes a person's role. */
  function setBirthday(person: number): void {
    const age = world.age(person);
    const next = Math.min(
      age < households.adultAge ? households.adultAge : Infinity,
      age < retirementAge ? retirementAge : Infinity,
    );
    birthday.set(person, people.timeAtAge(person, next));
  }

  let hasStarted = false;
  world.on.started.listen(() => {
    hasStarted = true;
  });
  households.on.opened.listen((household) => accounts.open(household));
  households.on.closed.listen(bequeath);
  households.on.moved.listen((person, from, to) => {
    const carried = from === NOBODY ? admit(person) : withdraw(person, from, people.status.get(person) !== DEAD);
    if (to === NOBODY) accounts.flows.capitalTakenOut += carried;
    else {
      accounts.book(person, to, 1);
      accounts.credit(to, carried);
      sumRemittances(to);
    }
  });
  world.on.changed.listen((person, dimension) => {
    if (dimension === employment.dimension) basicWage.set(person, drawWage(person));
    if (dimension === employment.dimension || dimension === world.space.country) rebook(person);
  });
  network?.on.companyChanged.listen(rebook);

  keepYearlyBooks(world, needs, (year) => {
    accounts.openYear(pricesIn(year, settings, needs.migrationCost));
    const { networkPremium, adultConsumption, childConsumption, pricesAbroad } = settings;
    const bearsOnMigrants = [networkPremium, adultConsumption, childConsumption, pricesAbroad].map(byYear);
    if (bearsOnMigrants.every((value) => value(year) === value(year - 1))) return;
    for (let household = 0; household < households.count; household++) {
      if (households.membersAbroad.get(household) === 0) continue;
      for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
        if (people.country(member) === ABROAD) rebook(member);
      }
    }
  });
}

/** Closes each year into indicators, and has the next one opened. */
function keepYearlyBooks(world: World, { accounts, households }: Needs, openYear: (year: number) => void): void {
  const flows = (Object.keys(new Flows()) as (keyof Flows)[]).map((name) => ({
    name,
    indicator: world.indicator(name, { as: "total", of: "flow" }),
  }));
  const capital = world.indicator("capital", { as: "total", of: "stock" });
  const meanCapital = world.indicator("meanCapital", { as: "mean", of: "stock" });
  const inDebt = world.indicator("debtShare", { as: "mean", of: "stock" });
  const receiving = world.indicator("remittanceShare", { as: "mean", of: "stock" });
  let yearStart = world.start;

  function closeYear(): void {
    accounts.settleAll();
    for (const { name, indicator } of flows) indicator.addAt(yearStart, BOTH, accounts.flows[name], 1);
    accounts.flows = new Flows();
    yearStart = world.now;
  }

  world.on.ended.listen(closeYear);
  world.on.census.listen(() => {
    if (world.now > world.start) {
      closeYear();
      openYear(world.now);
    }
    for (let household = 0; household < households.count; household++) {
      const size = households.size.get(household);
      if (size === 0) continue;
      const held = accounts.capitalOf(household);
      capital.add(BOTH, held);
      meanCapital.add(BOTH, held);
      inDebt.add(BOTH, held < 0 ? 1 : 0);
      if (households.membersAbroad.get(household) < size) {
        receiving.add(BOTH, accounts.remittance.get(household) > 0 ? 1 : 0);
      }
    }
  });
}
