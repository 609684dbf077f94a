import type { Table } from "../tables/table.js";
import type { LoadedScenario } from "./model.js";

/** The fix for a file of a run folder that cannot be read. */
export const AS_WRITTEN = "Use the file as the run wrote it.";

/** A run folder's `people` and `events`, read whole. */
export interface RunHistories {
  readonly folder: string;
  readonly people: Table;
  readonly events: Table;
  readonly end: number;
  readonly weight: number;
}

/** The scenario of a run folder, loaded again. */
export interface Reloaded {
  /** Set only if its tables and the user's processes are those that the run had. */
  readonly scenario?: LoadedScenario;
  /** What is not as it was, in words. With a `scenario`, these are scenario files, which `run.json` stands in for. */
  readonly changes: readonly string[];
}

/** A folder that `run` wrote, as a model's command sees it. */
export interface SavedRun {
  readonly folder: string;
  /** The checked parts of `run.json`. */
  readonly record: {
    readonly seed: number | string;
    readonly people: number;
    readonly events: number;
    readonly files: readonly string[];
    readonly scenario: Readonly<Record<string, unknown>>;
  };
  /** Set if another version of the program made the run. It says so in words. */
  readonly otherVersion?: string;
  /** Whether the folder has a file of this name. */
  has(name: string): Promise<boolean>;
  /** The text of one of the folder's files, or undefined if it cannot be read. */
  read(name: string): Promise<string | undefined>;
  reload(): Promise<Reloaded>;
}

export interface OpenRunOptions {
  /** The modules of the user's processes, from the command line. `run.json` never names code to load. */
  readonly processFiles?: readonly string[];
  /** Throws if the folder is of no use to the command. `command` is the name of the one that wrote it. */
  accept(made: { readonly model: unknown; readonly command: string | undefined }): void;
}
