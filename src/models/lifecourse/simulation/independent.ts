import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { compile, type Engine } from "../../../engine/compiler/index.js";
import type { EventRows } from "../../../engine/journal.js";
import { enlarged } from "../../../engine/lists.js";
import { keyOfSeed } from "../../../engine/random.js";
import type { Tally } from "../../../engine/tally.js";
import type { Plan } from "../../../processes/plan.js";
import { ProcessWorld } from "../../../processes/world.js";
import type { Inputs } from "../inputs.js";
import { tallyOwnTables } from "../own-tables/index.js";
import { type CarriedValues, keepCarriedValues } from "../results/carried-values.js";
import type { Spell } from "../results/episode-rows.js";
import { followEpisodes } from "../results/episodes.js";
import { type PeopleRows, peopleRows } from "../results/histories.js";
import { Arrivals } from "./arrivals.js";
import { Entry } from "./entry.js";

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
  /** For `spellsIn` to read. Numbers cross between threads faster than objects. */
  readonly spells?: Float64Array;
}

/** What blocks give, beside their newborns. */
export interface BlockContents {
  /** Events and people. */
  readonly histories?: boolean;
  readonly people?: boolean;
  readonly episodes?: boolean;
}

/** `attributes` is how many the scenario has. Each spell's `values` are overwritten by the next's. */
export function* spellsIn({ spells: all = new Float64Array(0) }: LivedBlock, attributes: number): Iterable<Spell> {
  const values = new Array<number>(1 + attributes).fill(0);
  for (let at = 0; at < all.length; at += 6 + values.length) {
    for (let place = 0; place < values.length; place++) values[place] = all[at + 6 + place];
    yield {
      id: all[at],
      born: all[at + 1],
      start: all[at + 2],
      stop: all[at + 3],
      from: all[at + 4],
      to: all[at + 5],
      values,
    };
  }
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
  static readonly varying = ["spells", "nursery", "births", "newborns", "liveAll"];
  readonly world: ProcessWorld;
  readonly entry: Entry;
  private readonly arrivals: Arrivals;
  private readonly carried: CarriedValues | undefined;
  private readonly endEpisodes: (() => void) | undefined;
  private spells: number[] = [];
  private nursery = new Float64Array(64 * NEWBORN);
  private births = 0;
  private readonly maxPeople: number;
  /** Those of the block in hand. */
  private newborns: Float64Array | undefined = undefined;
  /** It is compiled when first needed, so that a caller can listen to the world until then. */
  private liveAll: ((first: number, length: number) => void) | undefined;

  constructor(
    plan: Plan<Inputs>,
    seed: number | string,
    private readonly keeps: BlockContents = {},
    private readonly engine?: Engine,
  ) {
    const { inputs, hazards } = plan;
    const key = keyOfSeed(seed);
    const world = new ProcessWorld({
      scenario: plan,
      hazards,
      key,
      keeps: keeps.histories ? "histories" : "counts",
      nursery: bound(this, this.keepNewborn),
    });
    this.world = world;
    this.maxPeople = inputs.maxPeople;
    this.entry = new Entry(plan, key);
    this.arrivals = new Arrivals(world, plan);
    this.carried = keeps.histories || keeps.episodes ? keepCarriedValues(world) : undefined;
    this.endEpisodes = keeps.episodes
      ? followEpisodes(world, ({ id, born, start, stop, from, to, values }) =>
          this.spells.push(id, born, start, stop, from, to, ...values),
        )
      : undefined;
    tallyOwnTables(world, inputs);
    world.open();
    const readsEarlierLives = keeps.histories || keeps.people || keeps.episodes || plan.userProcesses.length > 0;
    if (readsEarlierLives) world.people.reserve(BLOCK);
    else world.people.reserveOne();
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
    this.spells = [];
    this.newborns = newborns;
    const work = this.entry.count * (world.end - world.start);
    this.liveAll ??= compile(
      { liveAll: bound(this, this.liveEach) },
      { work, engine: this.engine, isFlat: true },
    ).liveAll;
    this.liveAll(first, length);
    if (this.births > this.maxPeople) return { newborns: this.nursery.slice(0, this.births * NEWBORN) };
    return {
      newborns: this.nursery.slice(0, this.births * NEWBORN),
      events: journal,
      people: journal || this.keeps.people ? peopleRows(world, 0, length) : undefined,
      spells: this.endEpisodes && Float64Array.from(this.spells),
    };
  }

  /** So many children as `maxPeople` end the run when the block is taken in, so the rest of it need not be lived. */
  private liveEach(first: number, length: number): void {
    const { newborns } = this;
    for (let place = 0; place < length && this.births <= this.maxPeople; place++) {
      this.world.live(newborns === undefined ? this.admit(first + place) : this.deliver(newborns, place * NEWBORN));
      this.endEpisodes?.();
    }
  }

  private admit(entrant: number): number {
    const { world, entry } = this;
    const person = entry.create(world.people, entrant);
    world.now = world.people.entered.get(person);
    this.arrivals.giveAttributes(person, entry.group);
    if (entry.history.knowsParity) this.carried?.trustParity(person);
    this.arrivals.countUnexplained(person, entry.history.unexplainedBy);
    if (entrant < entry.founders) world.enter(person, true);
    else this.arrivals.immigrate(person);
    return person;
  }

  private deliver(all: Float64Array, at: number): number {
    this.world.now = all[at];
    return this.arrivals.deliver(all[at + 1] | 0, all[at + 2] | 0, all[at + 3] | 0, all[at + 4] | 0, all[at + 5] | 0);
  }

  private keepNewborn(mother: number, keyHigh: number, keyLow: number, state: number): number {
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

compilable({ code: () => [IndependentSimulation], uses: () => [NEWBORN, enlarged] });
