// Follows each life, and adds its entry, events and spells to the tables' cells.

import { bound, compilable } from "../../../engine/compiler/compilable.js";
import type { Follower } from "../../../engine/followers.js";
import type { Read } from "../../../engine/formulas/formula.js";
import { Snapshot } from "../../../engine/formulas/snapshot.js";
import type { Term } from "../../../engine/formulas/terms.js";
import type { FloatColumn, IntColumn } from "../../../engine/records.js";
import { EVENT, EventInHand, kindsNamed, type NamedEvents, wordRead } from "../../../processes/event-words.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { MomentAdder, SpellAdder } from "./adders.js";
import type { Cells } from "./cells.js";
import type { Sum } from "./declared.js";
import { sourceIn } from "./sources.js";

/** Takes a life as spells, in each of which nothing that it reads changes except with time. */
export interface SpellTaker {
  begin(person: number, isFounder: boolean): void;
  /** Ends the spell and starts another, if anything that it reads has changed. */
  refresh(person: number): void;
  end(person: number): void;
}

/** The years and the people of one sheet, added up spell by spell. */
class Spells implements SpellTaker {
  private readonly snapshot: Snapshot;
  private readonly since: FloatColumn;
  private readonly years: SpellAdder | undefined;
  private readonly people: MomentAdder | undefined;

  /** `readBefore` gives the values that a message shows. */
  constructor(
    private readonly world: ProcessWorld,
    cells: Cells,
    sums: readonly Sum[],
    readBefore: (read: Read) => Term,
  ) {
    const snapshot = new Snapshot(world.people, world.readers);
    const source = sourceIn(world, readBefore, (formula) => snapshot.bind(formula));
    const [years, people] = ["years", "people"].map((name) => sums.filter(({ over }) => over === name));
    this.snapshot = snapshot;
    this.since = world.people.float();
    this.years = years.length > 0 ? new SpellAdder(cells, years, source) : undefined;
    this.people = people.length > 0 ? new MomentAdder(cells, people, source) : undefined;
  }

  begin(person: number, isFounder: boolean): void {
    this.snapshot.take(person);
    this.since.set(person, this.world.now);
    if (isFounder) this.people?.add(person, this.world.now, 1);
  }

  refresh(person: number): void {
    if (!this.snapshot.hasChanged(person)) return;
    this.end(person);
    this.begin(person, false);
  }

  /** A census comes before any event at its moment, so it belongs to the spell that ends then. */
  end(person: number): void {
    const { people } = this;
    const from = this.since.get(person);
    const to = this.world.now;
    this.years?.add(person, from, to);
    if (people !== undefined) for (let year = Math.floor(from) + 1; year <= to; year++) people.add(person, year, 1);
  }
}

/** It only reads the world, and so changes no life. Make it during set-up, after every process. */
export class Recorder implements Follower {
  static readonly inlined = ["refresh", "noteEvent"];
  static readonly called = ["begin", "countEvent", "end"];
  private readonly inHand = new EventInHand();
  /** Each person as they were when their last event was over. */
  private readonly before: Snapshot;
  /** 1 once their entry has been counted. */
  private readonly hasBegun: IntColumn;
  private readonly spells: SpellTaker[] = [];
  private readonly entrants: MomentAdder[] = [];
  private readonly events: { readonly isWanted: Uint8Array; readonly adder: MomentAdder }[] = [];

  constructor(private readonly world: ProcessWorld) {
    this.before = new Snapshot(world.people, world.readers);
    this.hasBegun = world.people.int();
    world.followers.add(this);
    world.on.recorded.listen(bound(this, this.noteEvent));
    world.on.censored.listen(bound(this, this.end));
  }

  /** Set-up: takes on some sums of a sheet. */
  tally(cells: Cells, sums: readonly Sum[]): void {
    const { world, inHand } = this;
    const readBefore = (read: Read): Term => this.before.bind(read);
    const timed = sums.filter(({ over }) => over === "years" || over === "people");
    if (timed.length > 0) this.follow(new Spells(world, cells, timed, readBefore));
    const entrants = sums.filter(({ over }) => over === "entrants");
    if (entrants.length > 0) this.entrants.push(new MomentAdder(cells, entrants, sourceIn(world, readBefore)));
    for (const name of new Set(sums.flatMap(({ events }) => events?.name ?? []))) {
      const named = sums.filter(({ events }) => events?.name === name);
      const events = named[0].events as NamedEvents;
      const source = sourceIn(world, (read) =>
        read.who === EVENT ? wordRead(read, events, world.kinds, inHand) : readBefore(read),
      );
      const isWanted = new Uint8Array(world.kinds.length);
      for (const kind of kindsNamed(events, world.kinds)) isWanted[kind] = 1;
      this.events.push({ isWanted, adder: new MomentAdder(cells, named, source) });
    }
  }

  /** Set-up. */
  follow(taker: SpellTaker): void {
    this.spells.push(taker);
  }

  refresh(person: number): void {
    if (this.hasBegun.get(person) === 0) this.begin(person);
    else {
      for (const taker of this.spells) taker.refresh(person);
      this.before.take(person);
    }
  }

  /** An entry is counted as late as it can be, since an entrant gets a household only after entering. */
  private begin(person: number): void {
    const isFounder = person + this.world.firstNumber <= this.world.size;
    this.hasBegun.set(person, 1);
    this.before.take(person);
    for (const adder of this.entrants) adder.add(person, this.world.now, 1);
    for (const taker of this.spells) taker.begin(person, isFounder);
  }

  private noteEvent(person: number, kind: number): void {
    for (const { isWanted, adder } of this.events) if (isWanted[kind] === 1) this.countEvent(person, kind, adder);
  }

  private countEvent(person: number, kind: number, adder: MomentAdder): void {
    if (this.hasBegun.get(person) === 0) this.before.take(person);
    this.inHand.kind = kind;
    adder.add(person, this.world.now, 1);
  }

  private end(person: number): void {
    if (this.hasBegun.get(person) === 0) this.begin(person);
    for (const taker of this.spells) taker.end(person);
  }
}

compilable({ code: () => [Spells, Recorder] });
