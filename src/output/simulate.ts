import { withPublished } from "../models/published.js";
import { loadEntry, loadModel, requirePart } from "../models/registry.js";
import type { Scenario } from "../scenario/scenario.js";
import type { Batch } from "../tables/results.js";
import { byStem } from "./folder-files.js";
import { HistoryRows } from "./history-rows.js";
import { recordRun, secondsSince } from "./run-record.js";
import type { Results, SimulateOptions } from "./types.js";

const OWN_FIELDS = ["events", "people", "episodes"];

/** Runs a scenario, and keeps its tables in memory. */
export async function simulate(scenario: Scenario, options: SimulateOptions = {}): Promise<Results> {
  const { signal, threads, events = true } = options;
  signal?.throwIfAborted();
  const processes = [...(scenario.processes ?? []), ...(options.processes ?? [])];
  if (processes.length > 0) {
    await requirePart(scenario, "a process of your own", async (entry) => (await entry.format()).format.takesProcesses);
  }
  for (const name of ["kinship", "episodes"] as const) {
    if (options[name]) await requirePart(scenario, `\`${name}\``, (entry) => entry[name]);
  }
  const kinship = await (await loadEntry(scenario.model)).kinship?.();
  const kept = new HistoryRows();
  const keep = (batch: Batch): void => kept.keep(batch);
  const histories = events ? keep : undefined;
  const episodes = options.episodes ? keep : undefined;
  const model = await loadModel(scenario.model);
  const began = performance.now();
  const outcome = await model.run(scenario.inputs, {
    seed: scenario.seed,
    kinship: kinship?.kinshipOption(options.kinship, !events),
    histories,
    episodes,
    bytesKept: () => kept.bytes,
    processes,
    signal,
    threads,
  });
  const { userTables = [] } = outcome;
  const all = { ...withPublished(outcome.tables, outcome.published), ...byStem(userTables) };
  const tables = Object.fromEntries(Object.entries(all).map(([name, { rows }]) => [name, rows]));
  for (const name of kept.names.filter((table) => !OWN_FIELDS.includes(table))) {
    Object.defineProperty(tables, name, { enumerable: true, get: () => kept.rows(name) });
  }
  return {
    run: recordRun(scenario, outcome, secondsSince(began)),
    get events() {
      return kept.rows("events");
    },
    get people() {
      return kept.rows("people");
    },
    get episodes() {
      return kept.rows("episodes");
    },
    population: tables.population ?? [],
    indicators: tables.indicators,
    tables,
    userTables: Object.fromEntries(userTables.map(({ name, rows }) => [name, rows])),
  };
}
