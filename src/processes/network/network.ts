import { compilable } from "../../engine/compiler/compilable.js";
import { EMPTY, IntList, ListStore } from "../../engine/lists.js";
import { NOBODY, type People } from "../../engine/people.js";
import type { IntColumn } from "../../engine/records.js";
import { Signal } from "../../engine/signal.js";
import type { World } from "../../engine/world.js";
import { type Households, OUTLINE } from "../households/households.js";
import type { Kin } from "../kin/kin.js";
import { Grid } from "./grid.js";

// A line in a household's log is a person's number times 4, plus what happened.
const JOINED = 0;
const DEPARTED = 1;
/** The person entered observation next door or here, and was linked to the members of that moment. */
const LINKED = 2;
/** Every founder nearby was linked to the members of that moment. */
const FOUNDED = 3;

// A line in a person's own list is a number times 4, plus what it stands for.
const LIVED_IN = 0;
const ENTERED_NEAR = 1;
const RELATIVE = 2;

/** The group of the columns that news from a link reads or changes. */
export const NEWS = "news";

/**
 * Mutual, lifelong links. On entry a person is linked to their parents and siblings, and to everyone in their own and
 * the neighbouring households.
 *
 * The hundred or so links a person has are not stored. Each household keeps a log of who joined, who left and who was
 * born nearby, and links are read back from the logs on the rare occasions that need them all. A birth then costs
 * nine households' records in place of sixty people's.
 */
export class Network {
  static readonly varying = ["founders", "linksRead"];
  /** By country. */
  readonly grids: readonly Grid[];
  /** How many of a person's links are abroad now. */
  readonly linksAbroad: IntColumn;
  readonly on = {
    /** Someone who has just entered is linked to a person marked as notable. */
    metNotable: new Signal<[newcomer: number, notable: number]>(),
    /** Someone abroad has gained their first link there, or lost their last. */
    companyChanged: new Signal<[person: number]>(),
  };
  private readonly people: People;
  private readonly logs = new ListStore(16);
  private readonly log: IntColumn;
  private readonly linkedNearby: IntColumn;
  private readonly notableLists = new ListStore(4);
  private readonly notableMembers: IntColumn;
  private readonly ownLists = new ListStore(16);
  private readonly ownList: IntColumn;
  /** The person's number of links, less their household's `linkedNearby`. */
  private readonly degreeBase: IntColumn;
  private readonly isNotable: IntColumn;
  private founders = 0;
  private readonly nearby = new IntList();
  private readonly relatives = new IntList();
  private readonly notables = new IntList();
  private readonly lines = new IntList();
  private readonly ownLines = new IntList();
  private readonly links = new IntList();
  /** Whose links `links` holds, until the next entry. */
  private linksRead = NOBODY;

  constructor(
    world: World,
    private readonly households: Households,
    private readonly kin: Kin,
    occupancy: number,
  ) {
    const { people } = world;
    const cell = households.int(0, OUTLINE);
    this.people = people;
    world.stores.push(this.logs, this.notableLists, this.ownLists);
    this.grids = ["home", "abroad"].map((name) => new Grid(cell, occupancy, world.sequence(`grid ${name}`)));
    this.log = households.int(EMPTY, OUTLINE);
    this.linkedNearby = households.int(0, OUTLINE);
    this.notableMembers = households.int(EMPTY, OUTLINE);
    this.linksAbroad = people.int(0, NEWS);
    this.ownList = people.int(EMPTY, NEWS);
    this.degreeBase = people.int(0, NEWS);
    this.isNotable = people.int(0, NEWS);
  }

  gridOf(household: number): Grid {
    return this.grids[this.households.country.get(household)];
  }

  /** Fills `into` with a household and those next door. */
  findNeighbours(household: number, into: IntList): IntList {
    return this.gridOf(household).around(household, into);
  }

  /** How many links someone who is present has, the dead among them. */
  degree(person: number): number {
    return this.degreeBase.get(person) + this.linkedNearby.get(this.households.of.get(person));
  }

  /** From now on, `metNotable` is emitted for each newcomer who is linked to this person. */
  markNotable(person: number): void {
    if (this.isNotable.get(person) === 1) return;
    this.isNotable.set(person, 1);
    this.addNotable(this.households.of.get(person), person);
  }

  /** A household's notable members. The list is overwritten by the next call. */
  private notablesIn(household: number): IntList {
    return this.notableLists.read(this.notableMembers.get(household), this.notables);
  }

  noteMove(person: number, from: number, to: number): void {
    if (from !== NOBODY) this.noteStay(person, from, DEPARTED, -1);
    if (to === NOBODY) return;
    this.noteStay(person, to, JOINED, 1);
    this.addOwn(person, to, LIVED_IN);
  }

  /** Links the founders, who are all in households on the grid, to each other. */
  linkFounders(count: number): void {
    this.founders = count;
    for (let household = 0; household < this.households.count; household++) this.addLine(household, 0, FOUNDED);
    for (let founder = 0; founder < count; founder++) this.linkToSurroundings(founder);
  }

  linkNewcomer(person: number): void {
    this.linksRead = NOBODY;
    this.linkToSurroundings(person);
    for (let index = 0; index < this.nearby.length; index++) {
      this.addLine(this.nearby.items[index], person, LINKED);
      this.linkedNearby.add(this.nearby.items[index], 1);
    }
    // That counted them as their own link.
    this.degreeBase.add(person, -1);
  }

  /** All of a person's links, the dead among them. The list is overwritten by the next call. */
  linksOf(person: number): IntList {
    if (this.linksRead === person) return this.links;
    const { items, length } = this.ownLists.read(this.ownList.get(person), this.ownLines);
    this.nearby.clear();
    for (let index = 0; index < length; index++)
      if ((items[index] & 3) !== RELATIVE) this.nearby.push(items[index] >> 2);
    this.log.fetch(this.nearby);
    this.fetchLogs();
    this.links.clear();
    for (let index = 0; index < length; index++) {
      const subject = items[index] >> 2;
      if ((items[index] & 3) === RELATIVE) this.links.push(subject);
      else if ((items[index] & 3) === ENTERED_NEAR) this.addMembersAtEntry(person, subject);
      else this.addNewcomersDuringStay(person, subject, items, index);
    }
    this.linksRead = person;
    this.linksAbroad.fetch(this.links);
    return this.links;
  }

  private linkToSurroundings(person: number): void {
    const { households, nearby, kin } = this;
    const home = households.of.get(person);
    households.size.fetch(this.findNeighbours(home, nearby));
    this.degreeBase.add(person, -1);
    for (let index = 0; index < nearby.length; index++) {
      const household = nearby.items[index];
      this.addOwn(person, household, ENTERED_NEAR);
      this.degreeBase.add(person, households.size.get(household));
    }
    this.meetNotablesNearby(person);
    const { items, length } = kin.addLivingSiblings(person, kin.addLivingParents(person, this.relatives.clear()));
    for (let index = 0; index < length; index++) {
      const relative = items[index];
      if (nearby.includes(households.of.get(relative))) continue;
      // Two founding siblings each find the other, and one link is enough.
      const isParent = relative === this.people.mother.get(person) || relative === this.people.father.get(person);
      if (person < this.founders && !isParent && relative > person) continue;
      this.addRelative(person, relative);
      this.addRelative(relative, person);
      if (this.isNotable.get(relative) === 1) this.on.metNotable.emit(person, relative);
    }
  }

  private meetNotablesNearby(person: number): void {
    const { nearby, notableLists, notableMembers } = this;
    const lists = this.lines.clear();
    for (let index = 0; index < nearby.length; index++) lists.push(notableMembers.get(nearby.items[index]));
    notableLists.fetch(lists);
    const notables = this.notables.clear();
    for (let index = 0; index < nearby.length; index++)
      notableLists.append(notableMembers.get(nearby.items[index]), notables);
    this.isNotable.fetch(notables);
    this.people.state.fetch(notables);
    for (let index = 0; index < notables.length; index++) this.on.metNotable.emit(person, notables.items[index]);
  }

  /** Replays a household's log up to the person's entry, keeping its members at the end of `links`. */
  private addMembersAtEntry(person: number, household: number): void {
    const { links } = this;
    const { items, length } = this.logs.read(this.log.get(household), this.lines);
    const entry = person < this.founders ? FOUNDED : 4 * person + LINKED;
    for (let index = length - 1; items[index] !== entry; index--) {
      const member = items[index] >> 2;
      if (member === person) continue;
      if ((items[index] & 3) === JOINED) links.push(member);
      else if ((items[index] & 3) === DEPARTED) {
        let place = links.length - 1;
        while (links.items[place] !== member) place--;
        links.items[place] = links.items[--links.length];
      }
    }
  }

  /** One pass covers all stays in a household, so it is skipped if an earlier line of the person's list named it. */
  private addNewcomersDuringStay(person: number, household: number, ownLines: Int32Array, line: number): void {
    if (ownLines.indexOf(4 * household + LIVED_IN) < line) return;
    const { items, length } = this.logs.read(this.log.get(household), this.lines);
    let isMember = false;
    for (let index = length - 1; index >= 0; index--) {
      if (items[index] === 4 * person + JOINED) isMember = true;
      else if (items[index] === 4 * person + DEPARTED) isMember = false;
      else if (isMember && (items[index] & 3) === LINKED && items[index] >> 2 !== person) {
        this.links.push(items[index] >> 2);
      }
    }
  }

  private fetchLogs(): void {
    const { nearby } = this;
    const handles = this.lines.clear();
    for (let index = 0; index < nearby.length; index++) handles.push(this.log.get(nearby.items[index]));
    this.logs.fetch(handles);
  }

  private noteStay(person: number, household: number, what: number, sign: number): void {
    this.addLine(household, person, what);
    this.degreeBase.add(person, -sign * this.linkedNearby.get(household));
    if (this.isNotable.get(person) === 0) return;
    if (sign > 0) this.addNotable(household, person);
    else this.dropNotable(household, person);
  }

  private addNotable(household: number, person: number): void {
    this.notableMembers.set(household, this.notableLists.push(this.notableMembers.get(household), person));
  }

  private dropNotable(household: number, person: number): void {
    const { items, length } = this.notablesIn(household);
    this.notableLists.release(this.notableMembers.get(household));
    this.notableMembers.set(household, EMPTY);
    for (let index = 0; index < length; index++) if (items[index] !== person) this.addNotable(household, items[index]);
  }

  private addRelative(person: number, relative: number): void {
    this.addOwn(person, relative, RELATIVE);
    this.degreeBase.add(person, 1);
  }

  private addLine(household: number, person: number, what: number): void {
    this.log.set(household, this.logs.push(this.log.get(household), 4 * person + what));
  }

  private addOwn(person: number, subject: number, what: number): void {
    this.ownList.set(person, this.ownLists.push(this.ownList.get(person), 4 * subject + what));
  }
}

compilable({
  code: () => [Network],
  uses: () => [DEPARTED, EMPTY, ENTERED_NEAR, FOUNDED, JOINED, LINKED, LIVED_IN, NOBODY, RELATIVE],
});
