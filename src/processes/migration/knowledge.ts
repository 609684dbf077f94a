import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD } from "../../engine/dimensions.js";
import { EMPTY, IntList, ListStore } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { IntColumn } from "../../engine/records.js";
import { byYear } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import type { Accounts } from "../budget/accounts.js";
import type { Households } from "../households/households.js";
import type { Network } from "../network/network.js";
import { Beliefs, trueChanceToCross } from "./equations.js";
import type { MigrationSettings } from "./settings.js";

export interface Neighbourhood {
  readonly households: Households;
  readonly network: Network;
  readonly accounts: Accounts;
}

const shareOf = (part: number, whole: number): number => (whole === 0 ? 0 : part / whole);

/** What each person has heard of others' migrations. Word of each spreads once, when it happens, so beliefs are quick to read. */
export class Knowledge {
  private readonly beliefs = new Beliefs();
  private readonly enforcement: (time: number) => number;
  /** The chance to cross, where people know it and need not learn it. */
  private readonly knownChance: ((time: number) => number) | undefined;
  private readonly lists = new ListStore(16);
  private readonly migrantLinks: IntColumn;
  /** Those who were abroad while they shared a household with the person. */
  private readonly migrantFamily: IntColumn;
  private readonly attemptsHeard: IntColumn;
  private readonly failuresHeard: IntColumn;
  private readonly ownAttempts: IntColumn;
  private readonly ownFailures: IntColumn;
  private readonly hasMigrated: IntColumn;
  private readonly scanned = new IntList();

  constructor(
    private readonly world: World,
    private readonly neighbourhood: Neighbourhood,
    settings: MigrationSettings,
  ) {
    const { people } = world;
    const { households, network } = neighbourhood;
    this.enforcement = byYear(settings.enforcement);
    this.knownChance = settings.beliefs === "learned" ? undefined : trueChanceToCross(settings);
    this.migrantLinks = people.int(EMPTY);
    this.migrantFamily = people.int(EMPTY);
    world.stores.push(this.lists);
    world.lookAhead.follow(this.migrantLinks, this.lists);
    world.lookAhead.follow(this.migrantFamily, this.lists);
    this.attemptsHeard = people.int();
    this.failuresHeard = people.int();
    this.ownAttempts = people.int();
    this.ownFailures = people.int();
    this.hasMigrated = people.int();

    network.on.metNotable.listen(bound(this, this.hearOf));
    households.on.moved.listen(bound(this, this.followMove));
    world.on.left.listen(bound(this, this.forget));
  }

  /** Tells a person's links of an attempt at the border. */
  spreadAttempt(person: number, hasFailed: boolean): void {
    const { network } = this.neighbourhood;
    const failures = hasFailed ? 1 : 0;
    network.markNotable(person);
    this.ownAttempts.add(person, 1);
    this.ownFailures.add(person, failures);
    const { items, length } = network.linksOf(person);
    for (let index = 0; index < length; index++) {
      this.attemptsHeard.add(items[index], 1);
      this.failuresHeard.add(items[index], failures);
    }
  }

  /** Tells the household and the links of someone who has moved abroad. */
  spreadMigration(migrant: number): void {
    this.introduce(migrant);
    if (this.hasMigrated.get(migrant) === 1) return;
    this.hasMigrated.set(migrant, 1);
    const { items, length } = this.neighbourhood.network.linksOf(migrant);
    for (let index = 0; index < length; index++) {
      if (this.world.people.isPresent(items[index])) this.append(this.migrantLinks, items[index], migrant);
    }
  }

  /** The result is overwritten by the next call. */
  beliefsOf(person: number): Beliefs {
    const { beliefs, world } = this;
    const { households, network, accounts } = this.neighbourhood;
    const household = households.of.get(person);
    const wage = accounts.wage.get(person);

    const migrants = this.lists.read(this.migrantLinks.get(person), this.scanned);
    let betterPaid = 0;
    for (let index = 0; index < migrants.length; index++) {
      // A sum, not a branch, so that the reads from memory overlap.
      betterPaid += +(accounts.wageAbroad.get(migrants.items[index]) > wage);
    }
    beliefs.higherIncome = shareOf(betterPaid, migrants.length);
    beliefs.norm = shareOf(migrants.length, network.degree(person));

    const family = this.lists.read(this.migrantFamily.get(person), this.scanned);
    beliefs.familyAbroad = 0;
    for (let index = 0; index < family.length; index++) {
      const relative = family.items[index];
      if (world.people.isPresent(relative) && world.people.country(relative) === ABROAD) beliefs.familyAbroad++;
    }

    beliefs.capital = accounts.capitalOf(household);
    beliefs.wage = wage;
    beliefs.householdSize = households.size.get(household);
    beliefs.borderRisk = this.knownChance
      ? 1 - this.knownChance(world.now)
      : shareOf(this.failuresHeard.get(person), this.attemptsHeard.get(person));
    beliefs.costRisk = accounts.shareOfPoorMonths(person);
    beliefs.enforcement = this.enforcement(world.now);
    return beliefs;
  }

  private hearOf(newcomer: number, notable: number): void {
    this.attemptsHeard.add(newcomer, this.ownAttempts.get(notable));
    this.failuresHeard.add(newcomer, this.ownFailures.get(notable));
    if (this.hasMigrated.get(notable) === 1) this.append(this.migrantLinks, newcomer, notable);
  }

  private followMove(person: number, _from: number, to: number): void {
    if (to !== NOBODY && this.neighbourhood.households.membersAbroad.get(to) > 0) this.introduce(person);
  }

  private forget(person: number): void {
    this.lists.release(this.migrantLinks.get(person));
    this.lists.release(this.migrantFamily.get(person));
  }

  /** Makes a person and the rest of their household remember whichever of them is abroad. */
  private introduce(person: number): void {
    const { households } = this.neighbourhood;
    const household = households.of.get(person);
    for (let member = households.first(household); member !== NOBODY; member = households.after(member)) {
      if (member === person) continue;
      this.rememberIfAbroad(person, member);
      this.rememberIfAbroad(member, person);
    }
  }

  private rememberIfAbroad(person: number, relative: number): void {
    if (this.world.people.country(relative) !== ABROAD) return;
    if (this.lists.read(this.migrantFamily.get(person), this.scanned).includes(relative)) return;
    this.append(this.migrantFamily, person, relative);
  }

  private append(list: IntColumn, person: number, item: number): void {
    list.set(person, this.lists.push(list.get(person), item));
  }
}

compilable({ code: () => [Knowledge, shareOf], uses: () => [ABROAD, NOBODY] });
