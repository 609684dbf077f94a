import { FEMALE } from "../../../engine/dimensions.js";
import { EventLoop } from "../../../engine/event-loop.js";
import { keyOfSeed } from "../../../engine/random.js";
import { specialised } from "../../../engine/specialise.js";
import { Community } from "../../../processes/community.js";
import type { Founding } from "../../../processes/founding.js";
import type { Plan } from "../../../processes/plan.js";
import { type Nursery, ProcessWorld } from "../../../processes/world.js";
import type { RunOptions } from "../../outcome.js";
import type { Pace } from "../../pace.js";
import { LinkedPace, tooManyLinked } from "../communities/advice.js";
import type { Inputs } from "../inputs.js";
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

/** Runs everyone in a community together, through one queue, as lives that touch each other need. */
export class LinkedSimulation {
  readonly world: ProcessWorld;
  readonly entry: Entry;
  private readonly inputs: Inputs;
  private readonly arrivals: Arrivals;
  private readonly loop: EventLoop;
  private readonly foundersBirths: { mother: number; time: number }[] = [];
  private readonly earlierMarital: Uint8Array;
  private readonly addEntrant: (index: number) => void;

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
    const size = this.entry.founders;
    this.addEntrant = specialised(this, this.createEntrant, size);
    if (this.entry.count > maxPeople) throw tooManyLinked(inputs);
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
      if (world.people.count >= maxPeople) throw tooManyLinked(inputs, world.now);
      return this.arrivals.deliver(keyHigh, keyLow, state, mother, world.people.state.get(mother));
    };
    const keeps = options.histories ? "histories" : "counts";
    const world = new ProcessWorld({ scenario: plan, hazards, key, keeps, nursery, founding, community });
    this.world = world;
    this.arrivals = new Arrivals(world, plan);
    this.loop = new EventLoop(world, this.arrivals);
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
    const pace = new LinkedPace(options, this.inputs, () => world.bytesHeld());
    const histories = options.histories && new Histories(world, options.histories);
    await this.found(pace);

    let founders = 0;
    for (const [index, census] of calendar.censuses.entries()) {
      world.now = census;
      this.takeCensus();
      founders ||= people.count;
      const limit = calendar.censuses[index + 1] ?? world.end;
      for (let hasMore = true; hasMore; ) {
        hasMore = this.loop.slice(limit);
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
      if (person % ENTRANTS_A_SLICE === 0 && pace.isPauseDue) await pace.pause(0);
    }
    world.on.founded.emit();
    this.foundersBirths.length = 0;
    const enter = specialised(this, this.enterFounder, world.size);
    for (let founder = 0; founder < entry.founders; founder++) enter(founder);
    world.on.started.emit();
    world.settle();
    this.loop.start(entry.founders);
  }

  private createEntrant(person: number): void {
    const { entry, world } = this;
    entry.create(world.people, person);
    if (entry.history.isUnexplained) this.arrivals.countUnexplained(person);
    if (person >= entry.founders) this.loop.expect(person);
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
    this.loop.finishEvent();
  }

  /** Work goes with the number of people, which is taken to keep growing as it has so far. */
  private shareDone(founders: number): number {
    const { now, start, end, people } = this.world;
    const share = (now - start) / (end - start);
    const growth = Math.log(people.count / founders);
    return growth > 0 && share > 0 ? Math.expm1(growth) / Math.expm1(growth / share) : share;
  }
}
