import { bound, compilable } from "../../engine/compiler/compilable.js";
import { ABROAD } from "../../engine/dimensions.js";
import { EMPTY, IntList, ListStore } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { IntColumn } from "../../engine/records.js";
import { byYear } from "../../engine/series.js";
import type { World } from "../../engine/world.js";
import type { Accounts } from "../budget/accounts.js";
import type { Households } from "../households/households.js";
import { NEWS, type Network } from "../network/network.js";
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
  /** A list of the links who have ever migrated, by their numbers as migrants. */
  private readonly migrantLinks: IntColumn;
  /** A list of those who shared a household with the person while the person was abroad. */
  private readonly family: IntColumn;
  /** 1 while the person counts in their family's `familyAbroad`. */
  private readonly isMissed: IntColumn;
  private readonly familyAbroad: IntColumn;
  /** The number as a migrant of someone who has ever migrated, or NOBODY. */
  private readonly migrant: IntColumn;
  private readonly attemptsHeard: IntColumn;
  private readonly failuresHeard: IntColumn;
  private readonly ownAttempts: IntColumn;
  private readonly ownFailures: IntColumn;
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
    this.migrantLinks = people.int(EMPTY, NEWS);
    this.family = people.int(EMPTY, NEWS);
    this.isMissed = people.int(0, NEWS);
    this.familyAbroad = people.int(0, NEWS);
    this.migrant = people.int(NOBODY, NEWS);
    this.attemptsHeard = people.int(0, NEWS);
    this.failuresHeard = people.int(0, NEWS);
    this.ownAttempts = people.int(0, NEWS);
    this.ownFailures = people.int(0, NEWS);
    world.stores.push(this.lists);
    world.lookAhead.follow(this.migrantLinks, this.lists);

    network.on.metNotable.listen(bound(this, this.hearOf));
    households.on.moved.listen(bound(this, this.followMove));
    world.on.entered.listen(bound(this, this.noteCountry));
    world.on.changed.listen(bound(this, this.followCountry));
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
    const { network, accounts } = this.neighbourhood;
    this.introduce(migrant);
    if (this.migrant.get(migrant) !== NOBODY) return;
    const number = accounts.migrantNumber(migrant);
    this.migrant.set(migrant, number);
    const links = network.linksOf(migrant);
    const { items, length } = links;
    this.world.people.status.fetch(links);
    for (let index = 0; index < length; index++) {
      if (this.world.people.isPresent(items[index])) this.append(this.migrantLinks, items[index], number);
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

    beliefs.familyAbroad = this.familyAbroad.get(person);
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
    if (this.migrant.get(notable) !== NOBODY) this.append(this.migrantLinks, newcomer, this.migrant.get(notable));
  }

  private followMove(person: number, _from: number, to: number): void {
    if (to !== NOBODY && this.neighbourhood.households.membersAbroad.get(to) > 0) this.introduce(person);
  }

  private noteCountry(person: number): void {
    this.setMissed(person, this.world.people.country(person));
  }

  private followCountry(person: number, dimension: number): void {
    if (dimension === this.world.space.country) this.noteCountry(person);
  }

  private forget(person: number): void {
    this.setMissed(person, 0);
    this.lists.release(this.migrantLinks.get(person));
    this.lists.release(this.family.get(person));
    this.migrantLinks.set(person, EMPTY);
    this.family.set(person, EMPTY);
  }

  /** Tells someone's family that they are abroad (1), or are there no more (0). */
  private setMissed(person: number, isMissed: number): void {
    const change = isMissed - this.isMissed.get(person);
    if (change === 0) return;
    this.isMissed.set(person, isMissed);
    const { items, length } = this.lists.read(this.family.get(person), this.scanned);
    for (let index = 0; index < length; index++) this.familyAbroad.add(items[index], change);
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
    this.lists.read(this.family.get(relative), this.scanned);
    if (this.scanned.includes(person)) return;
    this.append(this.family, relative, person);
    this.familyAbroad.add(person, this.isMissed.get(relative));
  }

  private append(list: IntColumn, person: number, item: number): void {
    list.set(person, this.lists.push(list.get(person), item));
  }
}

compilable({ code: () => [Knowledge, shareOf], uses: () => [ABROAD, EMPTY, NOBODY] });
