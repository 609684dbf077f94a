import { bound, compilable } from "../../../engine/compiler/compilable.js";
import { compile } from "../../../engine/compiler/index.js";
import { FEMALE } from "../../../engine/dimensions.js";
import { EventLoop } from "../../../engine/event-loop.js";
import { IntList } from "../../../engine/lists.js";
import { keyOfSeed } from "../../../engine/random.js";
import { Community } from "../../../processes/community.js";
import { Founding } from "../../../processes/founding.js";
import type { Plan } from "../../../processes/plan.js";
import { ProcessWorld } from "../../../processes/world.js";
import type { RunOptions } from "../../outcome.js";
import type { Pace } from "../../pace.js";
import { LinkedPace, tooManyLinked } from "../communities/advice.js";
import type { Inputs } from "../inputs.js";
import { tallyOwnTables } from "../own-tables/index.js";
import { type CarriedValues, keepCarriedValues } from "../results/carried-values.js";
import { EpisodeRows } from "../results/episode-rows.js";
import { followEpisodes } from "../results/episodes.js";
import { Histories, peopleRows } from "../results/histories.js";
import { Arrivals } from "./arrivals.js";
import { Entry } from "./entry.js";

const ENTRANTS_A_SLICE = 8192;
const PEOPLE_A_BATCH = 16_384;
/** Room is reserved for this many people a founder. More can come, at some cost in speed. */
const USUAL_GROWTH = 10;
/** A census samples this many of the people ever simulated. */
const SAMPLE = 10_000;
const SAMPLED_A_BATCH = 64;

type Steps = Readonly<{
  createEntrants(first: number, end: number): void;
  start(): void;
  takeCensus(): void;
  slice(limit: number): boolean;
  finish(): void;
}>;

/** Runs everyone in a community together, through one queue, as lives that touch each other need. */
export class LinkedSimulation {
  readonly world: ProcessWorld;
  readonly entry: Entry;
  private readonly inputs: Inputs;
  private readonly arrivals: Arrivals;
  private readonly carried: CarriedValues | undefined;
  private readonly loop: EventLoop;
  private readonly sampled = new IntList();

  constructor(
    plan: Plan<Inputs>,
    private readonly options: RunOptions,
    /** Which of the scenario's communities to run, from 0. Its histories have the community's own numbers. */
    index = 0,
  ) {
    const { inputs, hazards } = plan;
    const { start, maxPeople } = inputs;
    const key = keyOfSeed(options.seed);
    this.inputs = inputs;
    const community = new Community(key, index, inputs.communities);
    this.entry = new Entry(plan, key, community);
    if (this.entry.count > maxPeople) throw tooManyLinked(inputs);

    const founding = new Founding(this.entry.founders, (born) => hazards.survival(FEMALE, born, start));
    const keeps = options.histories ? "histories" : "counts";
    const world = new ProcessWorld({
      scenario: plan,
      hazards,
      key,
      keeps,
      nursery: bound(this, this.deliver),
      founding,
      community,
    });
    this.world = world;
    world.room = Math.min(maxPeople, USUAL_GROWTH * this.entry.count);
    this.arrivals = new Arrivals(world, plan);
    this.loop = new EventLoop(world, this.arrivals, world.room);
    this.carried = options.histories || options.episodes ? keepCarriedValues(world) : undefined;
    if (options.episodes) {
      const rows = new EpisodeRows(world, options.episodes);
      const endAll = followEpisodes(world, (spell) => rows.add(spell));
      world.on.ended.listen(() => {
        endAll();
        rows.flush();
      });
    }
    tallyOwnTables(world, inputs);
    world.open();
  }

  async run(): Promise<void> {
    const { world, options } = this;
    const { people, journal, calendar } = world;
    const pace = new LinkedPace(options, this.inputs, () => world.bytesHeld());
    const histories = options.histories && new Histories(world, options.histories);
    const steps = this.compileSteps();
    await this.found(steps, pace);

    let founders = 0;
    for (const [index, census] of calendar.censuses.entries()) {
      world.now = census;
      steps.takeCensus();
      founders ||= people.count;
      const limit = calendar.censuses[index + 1] ?? world.end;
      for (let hasMore = true; hasMore; ) {
        hasMore = steps.slice(limit);
        if (journal !== undefined) {
          histories?.events(journal);
          journal.length = 0;
        }
        if (pace.isPauseDue) await pace.pause(this.shareDone(founders));
      }
    }

    steps.finish();
    for (let first = 0; histories !== undefined && first < people.count; first += PEOPLE_A_BATCH) {
      histories.people(peopleRows(world, first, Math.min(PEOPLE_A_BATCH, people.count - first)));
      if (pace.isPauseDue) await pace.pause(1);
    }
  }

  /** The steps of a run, each of which goes through many people or events. */
  private compileSteps(): Steps {
    const { world, loop, entry } = this;
    world.people.reserve(world.room);
    const steps = {
      createEntrants: bound(this, this.createEntrants),
      start: bound(this, this.start),
      takeCensus: bound(this, this.takeCensus),
      slice: bound(loop, loop.slice),
      finish: bound(this, this.finish),
    };
    return compile(steps, {
      work: entry.count * (world.end - world.start),
      engine: this.options.engine,
      isRepeated: world.community.count > 1,
    });
  }

  private async found(steps: Steps, pace: Pace): Promise<void> {
    const { count } = this.entry;
    for (let first = 0; first < count; first += ENTRANTS_A_SLICE) {
      steps.createEntrants(first, Math.min(count, first + ENTRANTS_A_SLICE));
      if (pace.isPauseDue) await pace.pause(0);
    }
    steps.start();
  }

  private start(): void {
    const { world, entry, loop } = this;
    world.on.founded.emit();
    this.arrivals.reviseAttributes(world.founding);
    for (let founder = 0; founder < entry.founders; founder++) world.enter(founder, true);
    world.on.started.emit();
    loop.finishEvent();
  }

  private finish(): void {
    const { world } = this;
    world.now = world.end;
    world.on.ended.emit();
    for (let person = 0; person < world.people.count; person++) world.censor(person);
  }

  private deliver(mother: number, keyHigh: number, keyLow: number, state: number): number {
    const { people, now } = this.world;
    const { inputs } = this;
    if (people.count >= inputs.maxPeople) throw tooManyLinked(inputs, now);
    return this.arrivals.deliver(keyHigh, keyLow, state, mother, people.state.get(mother));
  }

  private createEntrants(first: number, end: number): void {
    for (let person = first; person < end; person++) this.createEntrant(person);
  }

  private createEntrant(person: number): void {
    const { entry, world } = this;
    entry.create(world.people, person);
    this.arrivals.giveAttributes(person, entry.group);
    if (entry.history.knowsParity) this.carried?.trustParity(person);
    this.arrivals.countUnexplained(person, entry.history.unexplainedBy);
    if (person >= entry.founders) this.loop.expect(person);
    else world.founding.add(entry.group, entry.history.earlierMarital, entry.history.birthTimes);
  }

  private takeCensus(): void {
    const { people, on } = this.world;
    on.census.emit();
    const step = Math.ceil(people.count / SAMPLE);
    for (let first = 0; on.sampled.hasListeners && first < people.count; first += SAMPLED_A_BATCH * step) {
      this.sample(first, Math.min(people.count, first + SAMPLED_A_BATCH * step), step);
    }
    this.loop.finishEvent();
  }

  private sample(first: number, end: number, step: number): void {
    const { people, on } = this.world;
    const batch = this.sampled.clear();
    for (let person = first; person < end; person += step) batch.push(person);
    people.status.fetch(batch);
    for (let person = first; person < end; person += step) if (people.isPresent(person)) on.sampled.emit(person);
  }

  /** Work goes with the number of people, which is taken to keep growing as it has so far. */
  private shareDone(founders: number): number {
    const { now, start, end, people } = this.world;
    const share = (now - start) / (end - start);
    const growth = Math.log(people.count / founders);
    return growth > 0 && share > 0 ? Math.expm1(growth) / Math.expm1(growth / share) : share;
  }
}

compilable({ code: () => [LinkedSimulation], uses: () => [SAMPLE, SAMPLED_A_BATCH, tooManyLinked] });
