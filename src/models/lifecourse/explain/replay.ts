import type { Decision } from "../../../processes/migration/migration.js";
import { copyOf, rowsWith } from "../../../tables/batch-rows.js";
import type { Batch } from "../../../tables/results.js";
import { tableCsv } from "../../../tables/write/write-csv.js";
import type { LoadedScenario } from "../../model.js";
import type { Outcome, RunOptions } from "../../outcome.js";
import type { SavedRun } from "../../saved-run.js";
import type { Inputs } from "../inputs.js";
import { runLifecourse } from "../run.js";
import { eventsAbout, type Row, type Source } from "./life.js";
import { type Listeners, replayCommunity } from "./replay-community.js";

const YEARS_LIVED = "years-lived.csv";

export interface Replay {
  /** Set only if the replay gives the same results as the run. */
  readonly source?: Source;
  /** What is not as it was. With a `source`, these are scenario files, which a replay does not read. */
  readonly changes: readonly string[];
}

/** Counts can agree by chance, and always do where everyone just dies. Person-years do not. */
async function difference({ record, read }: SavedRun, outcome: Outcome): Promise<string | undefined> {
  const counts = ({ people, events }: Pick<Outcome, "people" | "events">): string =>
    `${people} people and ${events} events`;
  if (counts(outcome) !== counts(record)) return `a replay gives ${counts(outcome)}, but the run had ${counts(record)}`;
  const lived = await read(YEARS_LIVED);
  const lines = (text: string): string => text.replaceAll("\r\n", "\n");
  if (lived === undefined || lines(lived) === lines(tableCsv(outcome.tables["years-lived"]))) return undefined;
  return "a replay does not give the person-years in the run's years-lived.csv";
}

/** Runs everyone again. Resolves to how that differs from the run, if it does. */
async function replayAll(
  run: SavedRun,
  { inputs, seed, processes }: LoadedScenario,
  id: number,
  { histories, episodes, onDecision, progress }: Listeners,
): Promise<string | undefined> {
  const follow = { person: id - 1, onDecision };
  return difference(
    run,
    await runLifecourse(inputs as Inputs, { seed, processes, progress, follow, histories, episodes }),
  );
}

/** Runs the recorded scenario again, and keeps what one person's story needs. */
export async function replay(run: SavedRun, id: number, progress: RunOptions["progress"]): Promise<Replay> {
  const { scenario, changes } = await run.reload();
  const versions = run.otherVersion === undefined ? [] : [run.otherVersion];
  // Another version's replay is trusted only if it can be held against the run's person-years.
  const isUncheckable = versions.length > 0 && !(await run.has(YEARS_LIVED));
  if (scenario === undefined || isUncheckable) return { changes: [...versions, ...changes] };

  const events: Row[] = [];
  const people: Batch[] = [];
  const decisions: Decision[] = [];
  const episodes: Row[] = [];
  const hasChanges = (scenario.inputs as Inputs).attributes?.some(({ on }) => on.length > 0);
  const wanted = eventsAbout(id);
  const replayPart = (scenario.inputs as Inputs).communities === undefined ? replayAll : replayCommunity;
  const mismatch = await replayPart(run, scenario, id, {
    progress,
    onDecision: (decision) => decisions.push(decision),
    episodes: hasChanges ? (batch) => episodes.push(...rowsWith(batch, { id: [id] })) : undefined,
    histories(batch) {
      if (batch.table === "people") people.push(copyOf(batch));
      else if (batch.table === "events") for (const row of rowsWith(batch, wanted)) events.push(row);
    },
  });
  if (mismatch !== undefined) return { changes: [...versions, mismatch, ...changes] };
  return {
    changes,
    source: {
      events,
      decisions,
      episodes,
      people: async (selection) => people.flatMap((batch) => rowsWith(batch, selection)),
    },
  };
}
