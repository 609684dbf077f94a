import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { FORMAT, type Scenario } from "../scenario/scenario.js";
import { VERSION } from "../scenario/version.js";
import { describeProblem } from "../tables/problems.js";
import type { ResultTable } from "../tables/results.js";
import { DraftFolder } from "./draft-folder.js";
import type { DrawnSection } from "./report/frame.js";
import { drawIfItFits, noReportWarning } from "./report-room.js";
import { RECORD_FILE, recordedProcesses, secondsSince } from "./run-record.js";
import { saveTables } from "./save-table.js";
import { stopIfAborted } from "./stop-if-aborted.js";
import { REPORT_FILE } from "./write-run.js";

/** What an experiment found. */
export interface ExperimentResults {
  readonly title: string;
  /** A sentence under the report's title. */
  readonly subtitle?: string;
  /** By file name without its ending. */
  readonly tables: Readonly<Record<string, ResultTable>>;
  /** Any other files' text, by their full names. */
  readonly files?: Readonly<Record<string, string>>;
  /** For standard output. */
  readonly lines: readonly string[];
  readonly warnings: readonly string[];
  /** The report's. A function is called only if there is to be a report, and so may import the charts. */
  readonly sections: readonly DrawnSection[] | (() => readonly DrawnSection[] | Promise<readonly DrawnSection[]>);
  /** More keys for `run.json`. */
  readonly record?: Readonly<Record<string, unknown>>;
}

interface ExperimentOptions {
  readonly out: string;
  readonly report: boolean;
  readonly command: readonly string[];
  readonly signal?: AbortSignal;
}

/**
 * Does an experiment into a run folder. If it fails or is aborted, the destination stays as it was. An abort that comes
 * once the results are found leaves them in a folder beside it.
 */
export async function writeExperiment(
  scenarios: readonly Scenario[],
  experiment: () => Promise<ExperimentResults>,
  { out, report, command, signal }: ExperimentOptions,
): Promise<ExperimentResults & { readonly hasReport: boolean }> {
  const inputs = [...new Map(scenarios.flatMap(({ files }) => files).map((input) => [input.file, input])).values()];
  const draft = new DraftFolder(
    out,
    inputs.map(({ file }) => file),
  );
  try {
    const began = performance.now();
    const results = await experiment();
    signal?.throwIfAborted();
    const simulate = secondsSince(began);
    const files: Record<string, string> = { ...results.files };
    const tables = Object.keys(results.tables).map((stem) => `${stem}.csv`);
    const late: string[] = [];
    const [{ seed, settings, inputs: limit }, ...others] = scenarios;
    const warnings = [
      ...new Set([...scenarios.flatMap(({ warnings }) => warnings.map(describeProblem)), ...results.warnings]),
    ];
    const record = {
      ...{ program: "lifecourse", format: FORMAT, version: VERSION, command, seed, warnings, inputs },
      ...recordedProcesses(scenarios[0]),
    };
    const save = (): void => {
      const whole = {
        ...record,
        warnings: [...warnings, ...late],
        ...results.record,
        seconds: { simulate, total: secondsSince(0) },
        files: [...tables, ...Object.keys(files), RECORD_FILE].sort(),
        scenario: settings,
        otherScenarios: others.length > 0 ? others.map((other) => other.settings) : undefined,
      };
      files[RECORD_FILE] = `${JSON.stringify(whole, null, 2)}\n`;
      saveTables(draft.path, results.tables);
      for (const [name, content] of Object.entries(files))
        writeFileSync(join(draft.path, name), content, { flag: "wx" });
    };
    try {
      if (report) {
        const page = await drawIfItFits(limit, signal, async (pause) => {
          const { experimentPage } = await import("./report/experiment-page.js");
          const sections = typeof results.sections === "function" ? await results.sections() : results.sections;
          return experimentPage(results, sections, record).render(pause);
        });
        if (page === undefined) late.push(noReportWarning(limit));
        else files[REPORT_FILE] = page;
      }
      await stopIfAborted(signal);
    } catch (error) {
      if (!signal?.aborted) throw error;
      save();
      throw draft.keepAside(error, report && !(REPORT_FILE in files) ? [REPORT_FILE] : []);
    }
    save();
    draft.publish();
    return { ...results, warnings: [...results.warnings, ...late, ...draft.warnings], hasReport: REPORT_FILE in files };
  } catch (error) {
    draft.discard();
    throw error;
  }
}
