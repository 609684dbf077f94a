import type { Section } from "../charts/section.js";
import type { EventHistories } from "../rates/estimation/episodes.js";
import type { Findings } from "../tables/problems.js";
import type { ModelCommand } from "./command.js";
import type { LoadedScenario, Model, ModelFormat } from "./model.js";
import type { Outcome, RunOptions, Verification } from "./outcome.js";
import type { Headlines, ReportedRun } from "./reported-run.js";
import type { RunHistories } from "./saved-run.js";

/** Holds a run's results against the exact answer. */
export interface ExactCheck {
  /** Whether the comparison gets a file, beside its place in the report. */
  readonly isSaved: boolean;
  compare(tables: Outcome["tables"], options: RunOptions): Promise<Verification | undefined>;
}

/**
 * What a model's `index.ts` exports as `entry`. Each part is imported only when it is wanted: `--help` needs only the
 * commands, `check` runs nothing, and a worker reads no scenario. A flag whose part is missing is refused.
 */
export interface ModelEntry {
  /** Names the model in a sentence, as in "--verify needs the life-course model". */
  readonly title: string;
  format(): Promise<{ readonly format: ModelFormat }>;
  run(): Promise<{ readonly model: Model }>;
  /** The model's own sections of the report. */
  charts(): Promise<{ readonly SECTIONS: readonly Section<ReportedRun>[] }>;
  /** A model whose outcome has `published` figures leads with those, and needs no headlines. */
  headlines?(): Promise<{ readonly HEADLINES: Headlines }>;
  readonly commands?: readonly ModelCommand<never>[];
  /** Whether a run can make the table `episodes`. */
  readonly episodes?: boolean;
  /** Turns the user's yes, no or silence on counting kin into the run's option. */
  kinship?(): Promise<{ kinshipOption(asked: boolean | undefined, wantsOnlyTotals: boolean): RunOptions["kinship"] }>;
  /** `fullCheck` is for `--verify`, and throws if there is no exact answer. `briefCheck` is for any report. */
  exactCheck?(): Promise<{
    fullCheck(scenario: LoadedScenario): ExactCheck;
    briefCheck(scenario: LoadedScenario): ExactCheck | undefined;
  }>;
  /** Turns a run folder's `people` and `events` into episodes at risk of `event`, for `estimate`. */
  eventHistories?(): Promise<{
    runEpisodes(run: RunHistories, event: string, traits: readonly string[], findings: Findings): EventHistories;
  }>;
}
