import { FEMALE } from "../../../engine/dimensions.js";
import { EXPECTED } from "../../../engine/people.js";
import { EventQueue, NOTHING } from "../../../engine/queue.js";
import { keyOfSeed } from "../../../engine/random.js";
import { specialised } from "../../../engine/specialise.js";
import type { Founding } from "../../../processes/founding.js";
import type { Plan } from "../../../processes/plan.js";
import { type Nursery, ProcessWorld } from "../../../processes/world.js";
import type { RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import { tooManyPeople } from "../limits.js";
import { EpisodeRows } from "../results/episode-rows.js";
import { followEpisodes } from "../results/episodes.js";
import { Histories, peopleRows } from "../results/histories.js";
import { Arrivals } from "./arrivals.js";
import { Entry } from "./entry.js";

const EVENTS_A_SLICE = 8192;
const PEOPLE_A_BATCH = 16_384;
/** Room is reserved for this many people a founder. More can come, at some cost in speed. */
const USUAL_GROWTH = 10;
/** A year has a bucket for every so many founders, which puts a few dozen events in each. */
const FOUNDERS_A_BUCKET = 64;
/** A census samples this many of the people ever simulated. */
const SAMPLE = 10_000;
const MAX_BUCKETS = 2 ** 20;

/** Runs everyone together, through one queue, as lives that touch each other need. */
export class LinkedSimulation {
  readonly world: ProcessWorld;
  readonly entry: Entry;
  private readonly inputs: Inputs;
  private readonly arrivals: Arrivals;
  private readonly queue: EventQueue;
  private readonly foundersBirths: { mother: number; time: number }[] = [];
  private readonly earlierMarital: Uint8Array;
  private readonly slice: (limit: number) => boolean;
  private readonly addEntrant: (index: number) => void;

  constructor(
    plan: Plan<Inputs>,
    private readonly options: RunOptions,
  ) {
    const { inputs, hazards } = plan;
    const { start, end, size, maxPeople } = inputs;
    const key = keyOfSeed(options.seed);
    this.inputs = inputs;
    this.slice = specialised(this, this.runSlice, size);
    this.addEntrant = specialised(this, this.createEntrant, size);
    this.entry = new Entry(plan, key);
    if (this.entry.count > maxPeople) throw tooManyPeople(maxPeople);
    this.earlierMarital = new Uint8Array(size);

    const founding: Founding = {
      count: size,
      isGiven: (founder, dimension) => this.entry.groupOfFounder(founder).states[dimension - 1] >= 0,
      isParityGiven: (founder) => this.entry.groupOfFounder(founder).parity !== undefined,
      earlierMarital: (founder) => this.earlierMarital[founder],
      births: this.foundersBirths,
      survival: (born) => hazards.survival(FEMALE, born, start),
    };
    const nursery: Nursery = (mother, keyHigh, keyLow, state) => {
      if (world.people.count >= maxPeople) throw tooManyPeople(maxPeople, world.now);
      return this.arrivals.deliver(keyHigh, keyLow, state, mother, world.people.state.get(mother));
    };
    const keeps = options.histories ? "histories" : "counts";
    const world = new ProcessWorld({ scenario: plan, hazards, key, keeps, nursery, founding });
    this.world = world;
    const buckets = Math.min(MAX_BUCKETS, Math.ceil(((end - start) * size) / FOUNDERS_A_BUCKET));
    this.queue = new EventQueue(start, end, buckets, (people) => world.lookAhead.fetch(people));
    this.arrivals = new Arrivals(world, plan);
    if (options.episodes) {
      const rows = new EpisodeRows(world.space, options.episodes);
      const endAll = followEpisodes(world, (spell) => rows.add(spell));
      world.on.ended.listen(() => {
        endAll();
        rows.flush();
      });
    }
    world.room = Math.min(maxPeople, USUAL_GROWTH * this.entry.count);
    world.open();
  }

  async run(): Promise<void> {
    const { world, options } = this;
    const { people, journal, calendar } = world;
    const pace = new Pace(options, this.inputs, () => world.bytesHeld());
    const histories = options.histories && new Histories(world, options.histories);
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
      histories.people(peopleRows(world, first, Math.min(PEOPLE_A_BATCH, people.count - first)));
      if (pace.isPauseDue) await pace.pause(1);
    }
  }

  private async found(pace: Pace): Promise<void> {
    const { world, entry } = this;
    world.people.reserve(world.room);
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
    if (entry.history.isUnexplained) this.arrivals.countUnexplained(person);
    if (person >= entry.founders) this.queue.schedule(person, world.people.entered.get(person));
    else {
      this.earlierMarital[person] = entry.history.earlierMarital;
      for (const time of entry.history.birthTimes) this.foundersBirths.push({ mother: person, time });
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
        world.timetables.find(({ nextTime }) => nextTime === until)?.happen();
        this.finishEvent();
        until = this.nextTimetabled(limit);
        continue;
      }
      world.now = queue.time;
      agenda.noteChange(person);
      if (people.status.get(person) === EXPECTED) this.arrivals.immigrate(person);
      else agenda.ringNext(person, limit);
      this.finishEvent();
    }
    return true;
  }

  private nextTimetabled(limit: number): number {
    return this.world.timetables.reduce((time, { nextTime }) => Math.min(time, nextTime), limit);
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

  /** Work goes with the number of people, which is taken to keep growing as it has so far. */
  private shareDone(founders: number): number {
    const { now, start, end, people } = this.world;
    const share = (now - start) / (end - start);
    const growth = Math.log(people.count / founders);
    return growth > 0 && share > 0 ? Math.expm1(growth) / Math.expm1(growth / share) : share;
  }
}
