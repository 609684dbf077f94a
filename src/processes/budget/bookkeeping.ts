import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD, FEMALE, HOME } from "../../engine/dimensions.js";
import { IntList } from "../../engine/lists.js";
import { DEAD, NOBODY, type People } from "../../engine/people.js";
import type { FloatColumn } from "../../engine/records.js";
import { byYear, type Series } from "../../engine/series.js";
import type { Stream } from "../../engine/stream.js";
import type { World } from "../../engine/world.js";
import { Employment } from "../employment.js";
import type { Households } from "../households/households.js";
import type { Kin } from "../kin/kin.js";
import type { Network } from "../network/network.js";
import { type Accounts, ADULT, LIVES_ABROAD, PENSIONER, type Prices } from "./accounts.js";
import type { BudgetSettings } from "./settings.js";
import { WageFactor } from "./wage-factors.js";
import { YearlyBooks } from "./yearly-books.js";

interface Needs {
  readonly accounts: Accounts;
  readonly households: Households;
  readonly kin: Kin;
  readonly network: Network | undefined;
  /** Infinity where nobody retires. */
  readonly retirementAge: number;
  readonly migrationCost: Series;
}

interface WageScale {
  readonly mean: (time: number) => number;
  readonly spread: number;
  readonly femaleRatio: number;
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
export class Bookkeeping {
  static readonly varying = ["hasStarted"];
  private readonly people: People;
  private readonly accounts: Accounts;
  private readonly households: Households;
  private readonly employment: Employment;
  private readonly random: Stream;
  private readonly basicWage: FloatColumn;
  /** By country. */
  private readonly wages: readonly WageScale[];
  private readonly factor: WageFactor;
  private readonly premium: (time: number) => number;
  private readonly birthday: Alarm;
  private readonly heirs = new IntList();
  private hasStarted = false;

  constructor(
    private readonly world: World,
    private readonly settings: BudgetSettings,
    private readonly needs: Needs,
  ) {
    const { accounts, households, network } = needs;
    this.people = world.people;
    this.accounts = accounts;
    this.households = households;
    this.employment = new Employment(world);
    this.random = world.stream("wage");
    this.basicWage = world.people.float();
    this.wages = [settings.wages.home, settings.wages.abroad].map((wage) => ({ ...wage, mean: byYear(wage.mean) }));
    this.factor = new WageFactor(world, settings.wages.multiply);
    this.premium = byYear(settings.networkPremium);
    this.birthday = world.alarm(bound(this, this.changeRole));
    world.on.started.listen(() => {
      this.hasStarted = true;
    });
    households.on.opened.listen(bound(accounts, accounts.open));
    households.on.closed.listen(bound(this, this.bequeath));
    households.on.moved.listen(bound(this, this.followMove));
    world.on.changed.listen(bound(this, this.followChange));
    network?.on.companyChanged.listen(bound(this, this.rebook));
    new YearlyBooks(world, accounts, bound(this, this.openYear));
  }

  /** Log-normal about the mean of the year in which the job starts. */
  private drawWage(person: number): void {
    const { people } = this;
    this.basicWage.set(person, 0);
    if (!this.employment.hasJob(person)) return;
    if (people.country(person) === ABROAD) this.drawFrom(this.wages[ABROAD], person);
    else this.drawFrom(this.wages[HOME], person);
  }

  private drawFrom({ mean, spread, femaleRatio }: WageScale, person: number): void {
    const { people, now } = this.world;
    const scale = mean(now) * this.factor.of(person) * (people.sex(person) === FEMALE ? femaleRatio : 1);
    this.basicWage.set(person, scale * Math.exp(spread * this.random.normal(person) - (spread * spread) / 2));
  }

  /** Works out a person's role and wage, while they are off the books. */
  private assess(person: number): void {
    const { world, accounts } = this;
    const { network, retirementAge } = this.needs;
    const isAbroad = this.people.country(person) === ABROAD;
    const isRetired = world.age(person) >= retirementAge;
    const role = (this.households.isAdult(person) ? ADULT : 0) + (isAbroad ? LIVES_ABROAD : 0);
    accounts.setRole(person, role + (isRetired ? PENSIONER : 0));
    accounts.wage.set(person, this.basicWage.get(person));
    if (!isAbroad || !this.employment.hasJob(person)) return;
    // The wage premium for having a contact abroad (the slides' dw).
    if (network !== undefined && network.linksAbroad.get(person) > 0)
      accounts.wage.add(person, this.premium(world.now));
    accounts.wageAbroad.set(accounts.migrantNumber(person), accounts.wage.get(person));
  }

  /** Only a household with someone at home can receive a remittance. */
  private sumRemittances(household: number): void {
    const { households, accounts } = this;
    const abroad = households.membersAbroad.get(household);
    let sum = 0;
    if (abroad > 0 && abroad < households.size.get(household)) {
      for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
        if (this.people.country(member) === ABROAD) sum += accounts.surplusOf(member);
      }
    }
    accounts.remittance.set(household, sum);
  }

  /** A move by someone at home matters only if they are the household's first or last there. */
  private followRemitter(mover: number, household: number): void {
    const { size, membersAbroad } = this.households;
    const atHome = size.get(household) - membersAbroad.get(household);
    if (atHome <= 1 || this.people.country(mover) === ABROAD) this.sumRemittances(household);
  }

  private rebook(person: number, hasCrossed = false): void {
    const household = this.households.of.get(person);
    this.accounts.book(person, household, -1);
    this.assess(person);
    this.accounts.book(person, household, 1);
    if (hasCrossed || this.people.country(person) === ABROAD) this.sumRemittances(household);
  }

  /** Whoever leaves a household alive takes their share by head, and whoever enters observation brings their own. */
  private followMove(person: number, from: number, to: number): void {
    const { accounts, households } = this;
    let carried = 0;
    if (from === NOBODY) {
      this.admit(person);
      if (households.isAdult(person)) carried = this.settings.startingCapital;
      if (this.hasStarted) accounts.flows.capitalBroughtIn += carried;
    } else {
      accounts.book(person, from, -1);
      this.followRemitter(person, from);
      if (this.people.status.get(person) !== DEAD) carried = accounts.capitalOf(from) / (households.size.get(from) + 1);
      accounts.credit(from, -carried);
    }
    if (to === NOBODY) accounts.flows.capitalTakenOut += carried;
    else {
      accounts.book(person, to, 1);
      accounts.credit(to, carried);
      this.followRemitter(person, to);
    }
  }

  /** Opens the books for someone who enters observation. */
  private admit(person: number): void {
    this.drawWage(person);
    this.assess(person);
    this.setBirthday(person);
  }

  private followChange(person: number, dimension: number): void {
    const isJob = dimension === this.employment.dimension;
    if (isJob) this.drawWage(person);
    const hasCrossed = dimension === this.people.space.country;
    if (isJob || hasCrossed) this.rebook(person, hasCrossed);
  }

  /** Children inherit in equal parts; failing them, parents; failing them, siblings. */
  private bequeath(household: number, lastMember: number): void {
    const { accounts, heirs } = this;
    const { kin } = this.needs;
    const estate = accounts.capitalOf(household);
    if (estate === 0) return;
    accounts.credit(household, -estate);
    if (kin.addLivingChildren(lastMember, heirs.clear()).length === 0) kin.addLivingParents(lastMember, heirs);
    if (heirs.length === 0) kin.addLivingSiblings(lastMember, heirs);
    if (heirs.length === 0) accounts.flows.capitalTakenOut += estate;
    for (let index = 0; index < heirs.length; index++) {
      accounts.credit(this.households.of.get(heirs.items[index]), estate / heirs.length);
    }
  }

  private changeRole(person: number): void {
    this.rebook(person);
    this.setBirthday(person);
  }

  /** Waits for the next age that changes a person's role. */
  private setBirthday(person: number): void {
    const age = this.world.age(person);
    const { adultAge } = this.households;
    const { retirementAge } = this.needs;
    const next = Math.min(age < adultAge ? adultAge : Infinity, age < retirementAge ? retirementAge : Infinity);
    this.birthday.set(person, this.people.timeAtAge(person, next));
  }

  private openYear(year: number): void {
    const { households, settings } = this;
    this.accounts.openYear(pricesIn(year, settings, this.needs.migrationCost));
    if (!changesForMigrants(year, settings)) return;
    for (let household = 0; household < households.count; household++) {
      if (households.membersAbroad.get(household) === 0) continue;
      for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
        if (this.people.country(member) === ABROAD) this.rebook(member);
      }
    }
  }
}

/** Whether a year brings other wages or needs to those abroad than the year before. */
function changesForMigrants(year: number, settings: BudgetSettings): boolean {
  const { networkPremium, adultConsumption, childConsumption, pricesAbroad } = settings;
  const all = [networkPremium, adultConsumption, childConsumption, pricesAbroad].map(byYear);
  return all.some((value) => value(year) !== value(year - 1));
}

compilable({
  code: () => [Bookkeeping],
  uses: () => [ABROAD, ADULT, DEAD, FEMALE, HOME, LIVES_ABROAD, NOBODY, PENSIONER, changesForMigrants, pricesIn],
});
