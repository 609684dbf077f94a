import type { IndicatorData } from "../../../engine/indicators.js";
import { EXPECTED } from "../../../engine/people.js";
import { keyOfSeed } from "../../../engine/random.js";
import type { Tally, TallyData } from "../../../engine/tally.js";
import type { Shortfall } from "../../../processes/alignment/aligned-total.js";
import { Community } from "../../../processes/community.js";
import type { Plan } from "../../../processes/plan.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { Batch, ResultTable } from "../../../tables/results.js";
import { collectGarbageAbove } from "../../memory.js";
import type { RunOptions } from "../../outcome.js";
import { LifeLines } from "../details/life-lines.js";
import { spells } from "../details/spells.js";
import { watchProcesses } from "../details/watch-processes.js";
import type { Inputs } from "../inputs.js";
import { Kinship } from "../kinship/index.js";
import type { KinCounts } from "../kinship/table.js";
import { MAX_NUMBERED, tooManyToNumber } from "../limits.js";
import { OWN_TABLES, type OwnTablesData } from "../own-tables/index.js";
import { countsOf } from "../results/outcome.js";
import { LinkedSimulation } from "../simulation/linked.js";
import { HeldBatches, type HeldTable } from "./held-batches.js";

/** Which community to run, and what to make of it. It is plain data. */
export interface CommunityTask {
  /** From 0. */
  readonly index: number;
  readonly histories: boolean;
  readonly episodes: boolean;
  readonly details: boolean;
  readonly kinship?: RunOptions["kinship"];
  readonly engine?: RunOptions["engine"];
}

export const SUMMARY_COLUMNS = ["community", "founders", "people", "events", "years"] as const;

/** A row of the table `communities`, in simulated people. `explain` holds its replay of one community against it. */
export type CommunitySummary = Readonly<Record<(typeof SUMMARY_COLUMNS)[number], number>>;

/** All that the run needs of a community that has ended. It is plain data, and holds on to none of its people. */
export interface LivedCommunity {
  readonly summary: CommunitySummary;
  readonly tally: TallyData;
  readonly tables?: OwnTablesData;
  /** In the order of the world's. */
  readonly indicators: readonly IndicatorData[];
  /** For each aligned total, in the order of the world's. */
  readonly shortfalls: readonly (readonly Shortfall[])[];
  readonly warnings: readonly string[];
  readonly histories: readonly HeldTable[];
  readonly kin?: KinCounts;
  /** The report's tables that the run's tally cannot give. */
  readonly details?: Readonly<Record<string, ResultTable>>;
}

export interface LiveOptions extends Pick<RunOptions, "seed" | "signal"> {
  /** Told now and then what share of the community's work is done, and how much memory it holds. */
  readonly report?: (share: number, bytes: number) => void;
}

/** `world` has ended. */
export function summaryOf(inputs: Inputs, world: ProcessWorld): CommunitySummary {
  const { people, kinds, end } = world;
  let [events, years] = [0, 0];
  countsOf(inputs, world).visit({
    events(_year, _age, _sex, kind, count) {
      if (!kinds[kind].isSilent) events += count;
    },
  });
  for (let person = 0; person < people.count; person++) {
    if (people.status.get(person) === EXPECTED) continue;
    years += (people.isPresent(person) ? end : people.left.get(person)) - people.entered.get(person);
  }
  const summary = { community: world.community.index + 1, founders: world.size, people: people.count, events };
  return { ...summary, years: Number(years.toFixed(6)) };
}

/** Starts to watch a community for the report. Call the result after its run. */
function watchDetails(
  plan: Plan<Inputs>,
  world: ProcessWorld,
  seed: RunOptions["seed"],
): () => LivedCommunity["details"] {
  const { inputs, hazards } = plan;
  const { community } = world;
  const watched = watchProcesses(plan, world);
  const lifeLines = new LifeLines();
  if (community.index === 0) lifeLines.listen(world);
  return () => {
    const ended = { plan, inputs, hazards, world, counts: countsOf(inputs, world), seed, holdsEveryone: true };
    const { columns, rows } = lifeLines.table(ended);
    const renumbered = rows.map((row) => ({ ...row, person: community.numberOf(Number(row.person)) }));
    return { "life-lines": { columns, rows: renumbered }, ...watched(), ...spells(ended) };
  };
}

/** Runs one community on this thread. */
export async function liveCommunity(
  plan: Plan<Inputs>,
  task: CommunityTask,
  { seed, signal, report }: LiveOptions,
): Promise<LivedCommunity> {
  const { inputs } = plan;
  // V8 is slow to notice that the arrays of the community before are free.
  await collectGarbageAbove(0.7, inputs);
  const held = new HeldBatches(new Community(keyOfSeed(seed), task.index, inputs.communities));
  const keep = (batch: Batch): void => held.keep(batch);
  const options: RunOptions = {
    seed,
    signal,
    engine: task.engine,
    histories: task.histories ? keep : undefined,
    episodes: task.episodes ? keep : undefined,
    bytesKept: () => held.bytes,
    progress: (share) => report?.(share, world.bytesHeld() + held.bytes),
  };
  const simulation = new LinkedSimulation(plan, options, task.index);
  const { world, entry } = simulation;
  const details = task.details ? watchDetails(plan, world, seed) : undefined;
  await simulation.run();
  if (world.community.numberOf(world.people.count) > MAX_NUMBERED) throw tooManyToNumber();
  report?.(1, held.bytes);
  return {
    summary: summaryOf(inputs, world),
    kin: new Kinship(inputs, task).countIn(world, entry.count),
    details: details?.(),
    indicators: world.indicators.map((indicator) => indicator.data()),
    shortfalls: (world.find("alignment") ?? []).map(({ shortfalls }) => shortfalls),
    warnings: world.warnings,
    histories: held.tables,
    tally: (world.tally as Tally).data(),
    tables: world.find(OWN_TABLES)?.data(),
  };
}
