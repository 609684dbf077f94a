import { UNKNOWN } from "../../../engine/conditions.js";
import type { EventRows } from "../../../engine/journal.js";
import { enlarged } from "../../../engine/lists.js";
import { keyOfSeed } from "../../../engine/random.js";
import { specialised } from "../../../engine/specialise.js";
import type { Tally } from "../../../engine/tally.js";
import type { World } from "../../../engine/world.js";
import type { Origins } from "../../../processes/state-rules/origins.js";
import type { Inputs } from "../inputs.js";
import { createWorld, originsIn, ownProcesses } from "../own-processes.js";
import { type PeopleRows, peopleRows } from "../results/histories.js";
import { Entry } from "./entry.js";
import type { Hazards } from "./hazards.js";
import { UNEXPLAINED } from "./imputed-history.js";

/** The most people in a block. */
export const BLOCK = 2048;

/** A newborn waiting to be simulated is this many numbers: time of birth, key (two), state, mother and her state. */
export const NEWBORN = 6;

/** People with consecutive numbers, counted from 0: founders and immigrants, or else these newborns. */
export interface Block {
  readonly first: number;
  readonly length: number;
  readonly newborns?: Float64Array;
}

export interface LivedBlock {
  /** The children born to the block, by mother and then birth order. */
  readonly newborns: Float64Array;
  /** A birth's `other` is the child's place among `newborns`, from 1. The arrays are reused for the next block. */
  readonly events?: EventRows;
  readonly people?: PeopleRows;
}

/** With arrays of its own, which the next block leaves alone. */
export function kept(lived: LivedBlock): LivedBlock {
  if (lived.events === undefined) return lived;
  const { length, person, time, age, kind, other } = lived.events;
  const events = {
    length,
    person: person.slice(0, length),
    time: time.slice(0, length),
    age: age.slice(0, length),
    kind: kind.slice(0, length),
    other: other.slice(0, length),
  };
  return { ...lived, events };
}

/** Simulates one life after another, as lives that do not touch each other allow. */
export class IndependentSimulation {
  readonly world: World;
  readonly entry: Entry;
  private readonly origins: Origins | undefined;
  private readonly newborn: number;
  private readonly unexplained: number;
  private readonly immigration: number;
  private nursery = new Float64Array(64 * NEWBORN);
  private births = 0;
  private readonly maxPeople: number;
  /** Those of the block in hand. */
  private newborns: Float64Array = new Float64Array(0);
  private readonly liveEntrant: (index: number) => void;
  private readonly liveNewborn: (index: number) => void;

  constructor(
    inputs: Inputs,
    hazards: Hazards,
    seed: number | string,
    keepsHistories: boolean,
    private readonly keepsPeople = false,
  ) {
    const world = createWorld(inputs, hazards, seed, keepsHistories);
    this.world = world;
    this.liveEntrant = specialised(this, this.admit, world.size);
    this.liveNewborn = specialised(this, this.deliver, world.size);
    this.maxPeople = inputs.maxPeople;
    this.entry = new Entry(inputs, hazards, keyOfSeed(seed), false);
    this.unexplained = world.defineCount(UNEXPLAINED);
    this.newborn = world.defineCount("newborn");
    this.immigration = inputs.immigrants.length > 0 ? world.defineEvent("immigration") : -1;
    this.origins = originsIn(world, inputs);
    const own = ownProcesses(
      inputs,
      hazards,
      (mother, high, low, state) => this.bear(mother, high, low, state),
      this.origins,
    );
    for (const process of own) process.setUp(world);
    world.open();
    world.people.reserve(BLOCK);
  }

  /** Of every block lived so far. */
  get tally(): Tally {
    return this.world.tally as Tally;
  }

  live({ first, length, newborns }: Block): LivedBlock {
    const { world } = this;
    const { people, journal } = world;
    people.clear();
    if (journal !== undefined) journal.length = 0;
    world.firstNumber = first + 1;
    this.births = 0;
    if (newborns !== undefined) this.newborns = newborns;
    for (let place = 0; place < length; place++) {
      if (newborns === undefined) this.liveEntrant(first + place);
      else this.liveNewborn(place);
      // So many children end the run when the block is taken in, so the rest of it need not be lived.
      if (this.births > this.maxPeople) return { newborns: this.nursery.slice(0, this.births * NEWBORN) };
    }
    return {
      newborns: this.nursery.slice(0, this.births * NEWBORN),
      events: journal,
      people: journal || this.keepsPeople ? peopleRows(people, 0, length, first + 1) : undefined,
    };
  }

  private admit(entrant: number): void {
    const { world, entry } = this;
    const person = entry.create(world.people, entrant);
    world.now = world.people.entered.get(person);
    if (entry.past.isUnexplained) world.count(person, this.unexplained);
    world.enter(person, entrant < entry.founders);
    if (entrant >= entry.founders) world.record(person, this.immigration);
    world.live(person);
  }

  private deliver(place: number): void {
    const { world, newborns } = this;
    const at = place * NEWBORN;
    world.now = newborns[at];
    const child = world.people.create(newborns[at + 1] | 0, newborns[at + 2] | 0, world.now, newborns[at + 3] | 0);
    world.people.mother.set(child, newborns[at + 4]);
    this.origins?.endow(child, newborns[at + 5] | 0, UNKNOWN);
    world.enter(child, false);
    world.count(child, this.newborn);
    world.live(child);
  }

  private bear(mother: number, keyHigh: number, keyLow: number, state: number): number {
    const at = this.births * NEWBORN;
    if (at === this.nursery.length) this.nursery = enlarged(this.nursery, 2 * at);
    const { nursery, world } = this;
    nursery[at] = world.now;
    nursery[at + 1] = keyHigh;
    nursery[at + 2] = keyLow;
    nursery[at + 3] = state;
    nursery[at + 4] = world.firstNumber - 1 + mother;
    nursery[at + 5] = world.people.state.get(mother);
    return this.births++;
  }
}
