import type { Plan } from "../../../processes/plan.js";
import type { ProcessWorld } from "../../../processes/world.js";
import type { ResultTable } from "../../../tables/results.js";
import type { RunOptions } from "../../outcome.js";
import type { Inputs } from "../inputs.js";
import type { Kinship } from "../kinship/index.js";
import { OWN_TABLES } from "../own-tables/index.js";
import { LinkedSimulation } from "../simulation/linked.js";
import { mergeDetails } from "./details.js";
import { batchOf } from "./held-batches.js";
import { type CommunitySummary, type LivedCommunity, SUMMARY_COLUMNS } from "./live.js";
import { SharedLabels } from "./shared-labels.js";
import { MergedWarnings } from "./warnings.js";

/** The sum of a run's communities. They must be added in order, so that no output depends on where they ran. */
export class MergedCommunities {
  /** It is set up as a community's is, but has no people. It takes their tallies, indicators and warnings. */
  readonly world: ProcessWorld;
  readonly details: Record<string, ResultTable> = {};
  /** Ever simulated. */
  people = 0;
  private readonly summaries: CommunitySummary[] = [];
  private readonly warnings = new MergedWarnings();
  private readonly labels = new SharedLabels();

  constructor(
    plan: Plan<Inputs>,
    private readonly options: RunOptions,
    private readonly kinship: Kinship,
  ) {
    this.world = new LinkedSimulation(plan, { seed: options.seed }).world;
  }

  /** How many have been added. */
  get count(): number {
    return this.summaries.length;
  }

  /** The table `communities`. */
  get table(): ResultTable {
    return { columns: SUMMARY_COLUMNS, rows: this.summaries };
  }

  /** Writing histories takes long, so `breathe` is awaited after each batch. */
  async add(lived: LivedCommunity, breathe: () => Promise<void> | undefined): Promise<void> {
    const { world, options } = this;
    for (const { table, columns, batches } of lived.histories) {
      const send = table === "episodes" ? options.episodes : options.histories;
      for (const arrays of batches) {
        send?.(this.labels.relabelled(batchOf({ table, columns }, arrays)));
        await breathe();
      }
    }
    world.tally?.absorb(lived.tally);
    if (lived.tables) world.find(OWN_TABLES)?.absorb(lived.tables);
    for (const [at, indicator] of world.indicators.entries()) indicator.absorb(lived.indicators[at]);
    const totals = world.find("alignment") ?? [];
    for (const [at, total] of totals.entries()) total.absorb(lived.shortfalls[at]);
    this.warnings.add(lived.warnings);
    world.warnings.splice(
      0,
      Infinity,
      ...totals.flatMap((total) => total.shortfallWarnings()),
      ...this.warnings.list(),
    );
    this.kinship.add(lived.kin);
    mergeDetails(this.details, lived.details ?? {});
    this.people += lived.summary.people;
    this.summaries.push(lived.summary);
  }
}
