import { availableParallelism } from "node:os";
import type { Plan } from "../../../processes/plan.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { Inputs } from "../inputs.js";
import type { Kinship } from "../kinship/index.js";
import { MAX_NUMBERED, tooManyPeople, tooManyToNumber } from "../limits.js";
import { OWN_TABLES } from "../own-tables/index.js";
import { EpisodeRows } from "../results/episode-rows.js";
import { Histories } from "../results/histories.js";
import { Generations } from "./generations.js";
import { BLOCK, type Block, IndependentSimulation, kept, type LivedBlock, NEWBORN, spellsIn } from "./independent.js";
import { BLOCKS_A_THREAD, type Job, Threads } from "./threads.js";

/** A thread is started for each stretch of work of this length that is left. A shorter one would not repay its start. */
const MS_A_THREAD = 250;
/** What a simple life takes. It stands for the run's own pace until that is no longer mostly warming up. */
const USUAL_MS_A_LIFE = 0.001;
const WARM_UP_MS = 500;

/** How many blocks the main thread may get ahead of a slow one. Their rows wait in memory, if they have any. */
const LEAD = { withHistories: 8, without: 256 };
/** Only the main thread writes histories, and it cannot keep up with more threads than this. */
const MAX_THREADS_WITH_HISTORIES = 4;

/** Blocks are lived on any thread and in any order, but are taken in strictly in the order they were handed out. */
class BlockRunner {
  readonly lives: IndependentSimulation;
  readonly generations: Generations;
  readonly threads: Threads;
  private readonly histories: Histories | undefined;
  private readonly episodes: EpisodeRows | undefined;
  private readonly inputs: Inputs;
  private readonly birth: number;
  private readonly maxWorkers: number;
  private readonly jobs: Job[] = [];
  private readonly began = performance.now();

  constructor(
    plan: Plan<Inputs>,
    private readonly options: RunOptions,
    private readonly kinship?: Kinship,
  ) {
    const { inputs, userProcesses } = plan;
    const { seed, histories, episodes, engine } = options;
    // A user's process is code, which cannot be sent to another thread.
    const threads = userProcesses.length > 0 ? 1 : (options.threads ?? availableParallelism());
    const keeps = {
      histories: histories !== undefined,
      episodes: episodes !== undefined,
      people: kinship?.keepsPeople,
    };
    this.inputs = inputs;
    this.lives = new IndependentSimulation(plan, seed, keeps, engine);
    const { world, entry, tally } = this.lives;
    this.histories = histories && new Histories(world, histories);
    this.episodes = episodes && new EpisodeRows(world, episodes);
    this.birth = world.kinds.findIndex(({ event }) => event === "birth");
    this.generations = new Generations(entry.count);
    this.maxWorkers = Math.floor(Math.min(threads, histories || episodes ? MAX_THREADS_WITH_HISTORIES : Infinity)) - 1;
    this.threads = new Threads({ inputs, seed, keeps, engine }, this.maxWorkers, tally, world.find(OWN_TABLES));
  }

  async run(): Promise<void> {
    const { generations, threads, jobs } = this;
    const bytesHeld = (): number =>
      this.lives.world.bytesHeld() * (1 + threads.count) +
      generations.newbornsHeld * NEWBORN * Float64Array.BYTES_PER_ELEMENT;
    const pace = new Pace(this.options, this.inputs, bytesHeld);
    while (generations.waiting > 0 || jobs.length > 0) {
      const wanted = this.workersWanted();
      if (wanted > threads.count) await threads.growTo(wanted);
      this.feedThreads();
      if (!this.takeInNext() && !this.liveNext()) await threads.wait();
      else if (threads.count > 0) await threads.listen();
      if (pace.isPauseDue) await pace.pause(generations.started / generations.count);
    }
    await threads.gather();
  }

  private workersWanted(): number {
    const { waiting, started } = this.generations;
    const elapsed = performance.now() - this.began;
    const msALife = elapsed > WARM_UP_MS && started > 0 ? elapsed / started : USUAL_MS_A_LIFE;
    const worthwhile = Math.min((waiting * msALife) / MS_A_THREAD, waiting / (2 * BLOCKS_A_THREAD * BLOCK));
    return Math.min(this.maxWorkers, Math.floor(worthwhile));
  }

  private handOut(): Job | undefined {
    const { jobs } = this;
    const lead = this.histories || this.episodes ? LEAD.withHistories : LEAD.without;
    if (jobs.length >= lead + BLOCKS_A_THREAD * this.threads.count) return undefined;
    const block = this.generations.next(BLOCK);
    if (block === undefined) return undefined;
    jobs.push({ block });
    return jobs.at(-1);
  }

  private feedThreads(): void {
    for (;;) {
      const thread = this.threads.withRoom(this.generations.waiting / BLOCK);
      const job = thread && this.handOut();
      if (!job) return;
      thread.give(job);
    }
  }

  private liveNext(): boolean {
    const job = this.handOut();
    if (job === undefined) return false;
    const lived = this.lives.live(job.block);
    // The first in line is taken in before this thread lives another block, so it needs no copy.
    job.lived = job === this.jobs[0] ? lived : kept(lived);
    return true;
  }

  private takeInNext(): boolean {
    const [job] = this.jobs;
    if (job?.lived === undefined) return false;
    this.jobs.shift();
    this.takeIn(job.block, job.lived);
    return true;
  }

  private takeIn(block: Block, lived: LivedBlock): void {
    const { events, people, newborns } = lived;
    const { histories, generations, birth } = this;
    if (histories && events && people) {
      for (let row = 0; newborns.length > 0 && row < events.length; row++) {
        if (events.kind[row] === birth) events.other[row] += generations.count;
      }
      histories.events(events);
      histories.people(people);
    }
    for (const spell of spellsIn(lived, this.inputs.attributes?.length ?? 0)) this.episodes?.add(spell);
    this.episodes?.flush();
    generations.add(block, newborns);
    if (people) this.kinship?.keep(people, generations.count);
    if (generations.newbornsHeld > this.inputs.maxPeople) throw tooManyPeople(this.inputs.maxPeople);
    if (generations.count > MAX_NUMBERED) throw tooManyToNumber();
  }
}

/** Runs a scenario whose lives do not interact. Only children who wait their turn are held in memory. */
export async function runInBlocks(
  plan: Plan<Inputs>,
  options: RunOptions,
  kinship?: Kinship,
): Promise<{ world: ProcessWorld; people: number; entrants: number }> {
  const run = new BlockRunner(plan, options, kinship);
  try {
    await run.run();
  } finally {
    await run.threads.close();
  }
  return { world: run.lives.world, people: run.generations.count, entrants: run.lives.entry.count };
}
