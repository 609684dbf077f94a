import { UNKNOWN } from "../../../engine/conditions.js";
import { FEMALE } from "../../../engine/dimensions.js";
import { EXPECTED, NOBODY } from "../../../engine/people.js";
import { EventQueue, NOTHING } from "../../../engine/queue.js";
import { keyOfSeed } from "../../../engine/random.js";
import { specialised } from "../../../engine/specialise.js";
import type { World } from "../../../engine/world.js";
import { type SteeredRate, steer } from "../../../processes/alignment/index.js";
import { Departures } from "../../../processes/departures/departures.js";
import type { Founding } from "../../../processes/founding.js";
import { Kin } from "../../../processes/kin/kin.js";
import type { Process } from "../../../processes/process.js";
import { foundersParentStates } from "../../../processes/state-rules/founders-parents.js";
import type { Origins } from "../../../processes/state-rules/origins.js";
import type { RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import { familyInteractions, type Links, linkingProcesses } from "../assemble.js";
import { setUpGuests } from "../guests.js";
import type { Inputs } from "../inputs.js";
import { LARGEST_HOUSEHOLD, tooLargeAHousehold, tooManyDepartures, tooManyPeople } from "../limits.js";
import { createWorld, originsIn, ownProcesses } from "../own-processes.js";
import { episodesOfSociety } from "../results/episodes.js";
import { Histories, peopleRows } from "../results/histories.js";
import { Entry, weightOf } from "./entry.js";
import type { Hazards } from "./hazards.js";
import { UNEXPLAINED } from "./imputed-history.js";

const EVENTS_A_SLICE = 8192;
const PEOPLE_A_BATCH = 16_384;
/** Room is reserved for this many people a founder. More can come, at some cost in speed. */
const USUAL_GROWTH = 10;
/** A year has a bucket for every so many founders, which puts a few dozen events in each. */
const FOUNDERS_A_BUCKET = 64;
/** A census samples this many of the people ever simulated. */
const SAMPLE = 10_000;
const MAX_BUCKETS = 2 ** 20;

/** Events that belong to nobody until they are due. */
interface Timetable {
  readonly nextTime: number;
  happen(): void;
}

function steeredRates({ rates, alignments: all = [] }: Inputs, hazards: Hazards): SteeredRate[] {
  return Object.keys(rates).flatMap((name) => {
    const risks = hazards.risks(name);
    const alignments = all.filter(({ rate }) => rate === name);
    return risks || alignments.length > 0 ? [{ name, hazard: hazards.of(name), risks, alignments }] : [];
  });
}

/** Runs everyone together, through one queue, as lives that touch each other need. */
export class LinkedSimulation {
  readonly world: World;
  readonly kin: Kin;
  readonly links: Links;
  readonly entry: Entry;
  private readonly queue: EventQueue;
  private readonly foundersBirths: { mother: number; time: number }[] = [];
  private readonly earlierMarital: Uint8Array;
  private readonly slice: (limit: number) => boolean;
  private readonly addEntrant: (index: number) => void;
  private readonly origins: Origins | undefined;
  private readonly newborn: number;
  private readonly unexplained: number;
  private readonly immigration: number;
  private readonly timetables: Timetable[] = [];

  constructor(
    private readonly inputs: Inputs,
    hazards: Hazards,
    private readonly options: RunOptions,
    needsFamilies: boolean,
    extra: readonly Process[] = [],
  ) {
    const { start, end, size, maxPeople } = inputs;
    const world = createWorld(inputs, hazards, options.seed, options.histories !== undefined);
    this.world = world;
    this.slice = specialised(this, this.runSlice, world.size);
    this.addEntrant = specialised(this, this.createEntrant, world.size);
    this.kin = new Kin(world.people);
    this.entry = new Entry(inputs, hazards, keyOfSeed(options.seed), needsFamilies);
    if (this.entry.count > maxPeople) throw tooManyPeople(maxPeople);
    this.earlierMarital = new Uint8Array(size);
    const buckets = Math.min(MAX_BUCKETS, Math.ceil(((end - start) * size) / FOUNDERS_A_BUCKET));
    this.queue = new EventQueue(start, end, buckets, (people) => world.lookAhead.fetch(people));
    this.unexplained = world.defineCount(UNEXPLAINED);
    this.newborn = world.defineCount("newborn");
    this.immigration = inputs.immigrants.length > 0 ? world.defineEvent("immigration") : -1;

    const founding: Founding = {
      count: size,
      isGiven: (founder, dimension) => this.entry.groupOfFounder(founder).states[dimension - 1] >= 0,
      isParityGiven: (founder) => this.entry.groupOfFounder(founder).parity !== undefined,
      earlierMarital: (founder) => this.earlierMarital[founder],
      births: this.foundersBirths,
      survival: (born) => hazards.survival(FEMALE, born, start),
    };
    this.origins = originsIn(world, inputs);
    const aligned = steer(world, steeredRates(inputs, hazards), weightOf(inputs));
    const own = ownProcesses(
      inputs,
      hazards,
      (mother, high, low, state) => this.bear(mother, high, low, state),
      this.origins,
    );
    this.links = needsFamilies ? linkingProcesses(inputs, hazards, world, this.kin, founding) : { processes: [] };
    for (const process of [...own, ...this.links.processes, ...extra]) process.setUp(world);
    // Families that only a user's process has asked for must not change the run.
    if (this.origins && familyInteractions(inputs, hazards).length > 0) {
      foundersParentStates(inputs, this.origins).setUp(world);
    }
    setUpGuests(options.processes ?? [], inputs, world, this.kin);
    if (options.episodes) episodesOfSociety(options.episodes).setUp(world);
    const leaving = inputs.netMigration?.departures ?? [];
    if (leaving.reduce((sum, { count }) => sum + count, 0) / weightOf(inputs) > maxPeople)
      throw tooManyDepartures(maxPeople);
    if (leaving.length > 0) this.timetables.push(new Departures(world, leaving, weightOf(inputs)));
    this.timetables.push(...aligned);
    world.open();
  }

  async run(): Promise<void> {
    const { world, options } = this;
    const { people, journal, calendar } = world;
    const pace = new Pace(options, this.inputs);
    const histories = options.histories && new Histories(world.kinds, world.space, options.histories);
    await this.found(pace);

    let founders = 0;
    for (const [index, census] of calendar.censuses.entries()) {
      world.now = census;
      this.takeCensus();
      founders ||= people.count;
      const limit = calendar.censuses[index + 1] ?? world.end;
      for (let hasMore = true; hasMore; ) {
        hasMore = this.slice(limit);
        if (journal !== undefined) {
          histories?.events(journal);
          journal.length = 0;
        }
        if (pace.isPauseDue) await pace.pause(this.shareDone(founders));
      }
    }

    world.now = world.end;
    world.on.ended.emit();
    for (let person = 0; person < people.count; person++) world.censor(person);
    for (let first = 0; histories !== undefined && first < people.count; first += PEOPLE_A_BATCH) {
      histories.people(peopleRows(people, first, Math.min(PEOPLE_A_BATCH, people.count - first), first + 1));
      if (pace.isPauseDue) await pace.pause(1);
    }
  }

  private async found(pace: Pace): Promise<void> {
    const { world, entry } = this;
    const { people } = world;
    const room = Math.min(this.inputs.maxPeople, USUAL_GROWTH * entry.count);
    people.reserve(room);
    this.links.households?.reserve(room);
    for (let person = 0; person < entry.count; person++) {
      this.addEntrant(person);
      if (person % EVENTS_A_SLICE === 0 && pace.isPauseDue) await pace.pause(0);
    }
    world.on.founded.emit();
    this.foundersBirths.length = 0;
    const enter = specialised(this, this.enterFounder, world.size);
    for (let founder = 0; founder < entry.founders; founder++) enter(founder);
    world.on.started.emit();
    world.settle();
    for (let founder = 0; founder < entry.founders; founder++) this.enqueue(founder);
    world.agenda.tracksChanges = true;
  }

  private createEntrant(person: number): void {
    const { entry, world } = this;
    entry.create(world.people, person);
    if (entry.past.isUnexplained) {
      world.now = world.people.entered.get(person);
      world.count(person, this.unexplained);
      world.now = world.start;
    }
    if (person >= entry.founders) this.queue.schedule(person, world.people.entered.get(person));
    else {
      this.earlierMarital[person] = entry.past.earlierMarital;
      for (const time of entry.past.birthTimes) this.foundersBirths.push({ mother: person, time });
    }
  }

  private enterFounder(founder: number): void {
    this.world.enter(founder, true);
  }

  private takeCensus(): void {
    const { people, on } = this.world;
    on.census.emit();
    const step = Math.ceil(people.count / SAMPLE);
    for (let person = 0; on.sampled.hasListeners && person < people.count; person += step) {
      if (people.isPresent(person)) on.sampled.emit(person);
    }
    this.finishEvent();
  }

  /** Runs some of the events due before `limit`, and says whether there may be more. */
  private runSlice(limit: number): boolean {
    const { world, queue } = this;
    const { agenda, people } = world;
    let until = this.nextTimetabled(limit);
    for (let events = 0; events < EVENTS_A_SLICE; events++) {
      const person = queue.pop(until);
      if (person === NOTHING) {
        if (until === limit) return false;
        this.timetables.find(({ nextTime }) => nextTime === until)?.happen();
        this.finishEvent();
        until = this.nextTimetabled(limit);
        continue;
      }
      world.now = queue.time;
      agenda.noteChange(person);
      if (people.status.get(person) === EXPECTED) {
        world.enter(person, false);
        world.record(person, this.immigration);
      } else agenda.ringNext(person, limit);
      this.finishEvent();
    }
    return true;
  }

  private nextTimetabled(limit: number): number {
    return this.timetables.reduce((time, { nextTime }) => Math.min(time, nextTime), limit);
  }

  private finishEvent(): void {
    this.world.settle();
    const { changed } = this.world.agenda;
    for (let index = 0; index < changed.length; index++) this.enqueue(changed.items[index]);
    changed.clear();
  }

  private enqueue(person: number): void {
    const { agenda, people } = this.world;
    if (people.status.get(person) === EXPECTED) return;
    this.queue.schedule(person, agenda.nextTime(person));
  }

  private bear(mother: number, keyHigh: number, keyLow: number, state: number): number {
    const { world, kin, inputs } = this;
    if (world.people.count >= inputs.maxPeople) throw tooManyPeople(inputs.maxPeople, world.now);
    const { households } = this.links;
    if (households && households.size.get(households.of.get(mother)) >= LARGEST_HOUSEHOLD)
      throw tooLargeAHousehold(world.now);
    const child = world.people.create(keyHigh, keyLow, world.now, state);
    kin.addChild(mother, child);
    if (kin.spouse(mother) !== NOBODY) kin.addChild(kin.spouse(mother), child);
    if (this.origins !== undefined) {
      const { state, father } = world.people;
      this.origins.endow(
        child,
        state.get(mother),
        father.get(child) === NOBODY ? UNKNOWN : state.get(father.get(child)),
      );
    }
    world.enter(child, false);
    world.count(child, this.newborn);
    return child;
  }

  /** Work goes with the number of people, which is taken to keep growing as it has so far. */
  private shareDone(founders: number): number {
    const { now, start, end, people } = this.world;
    const share = (now - start) / (end - start);
    const growth = Math.log(people.count / founders);
    return growth > 0 && share > 0 ? Math.expm1(growth) / Math.expm1(growth / share) : share;
  }
}
