import type { CommandModule, Options } from "yargs";
import type { Findings } from "../tables/problems.js";
import type { ResultTable } from "../tables/results.js";
import type { LoadedScenario } from "./model.js";
import type { Outcome, RunOptions } from "./outcome.js";
import type { ReportedRun } from "./reported-run.js";
import type { OpenRunOptions, SavedRun } from "./saved-run.js";

/** The values of the flags that change a scenario as it is loaded. */
export interface ScenarioFlags {
  readonly seed?: number | string;
  readonly size?: number;
  readonly set?: readonly string[];
  readonly process?: readonly string[];
}

/** What a search for a model's parameters found. */
export interface SearchResults {
  readonly title: string;
  /** By file name without its ending. */
  readonly tables: Readonly<Record<string, ResultTable>>;
  /** The text of any other files, by their full names. */
  readonly files: Readonly<Record<string, string>>;
  /** For standard output. */
  readonly lines: readonly string[];
  readonly warnings: readonly string[];
  /** More keys for `run.json`. */
  readonly record: Readonly<Record<string, unknown>>;
}

/** A scenario named on the command line, with the ways to write a folder from it. */
export interface OpenScenario {
  readonly scenario: LoadedScenario;
  /** Shows the scenario's warnings. */
  warn(): void;
  /** Runs `simulation` into the folder `out`, which gets only its tables and `run.json`, and shows its warnings. */
  writeTables(out: string, simulation: (options: RunOptions) => Promise<Outcome>): Promise<ReportedRun>;
  /** Records a file from the command line among the inputs, with the warnings from reading it. */
  addInput(path: string, findings: Findings): Promise<void>;
  /** Runs `search` into the folder `out`, and shows all the warnings and the results. */
  writeSearch(out: string, search: (signal: AbortSignal) => Promise<SearchResults>): Promise<void>;
  /** The text of a scenario file, for the folder `out`, that extends this one with more overrides such as `a.b=1`. */
  extension(out: string, overrides: readonly string[], comment: readonly string[]): Promise<string>;
}

/** What the command line lends to a model's commands, which stand below it and cannot import it. */
export interface CommandHost {
  /** The name under which the command's model is registered. */
  readonly model: string;
  readonly flags: {
    readonly scenarioArgument: { readonly type: "string"; readonly describe: string };
    /** All the flags that change a scenario as it is loaded. */
    readonly scenario: Readonly<Record<string, Options>>;
    /** Single flags, as the general commands have them. */
    readonly shared: Readonly<Record<"out" | "set" | "threads" | "quiet" | "process", Options>>;
    /** Each of these three declares a flag. `wanted` says what kind of path, as in "a folder". */
    path(name: string, describe: string, wanted: string): Options;
    count(name: string, describe: string): Options;
    list(name: string, describe: string): Options;
  };
  readonly text: {
    /** Lines with the rows' cells aligned. */
    aligned(rows: readonly (readonly string[])[]): string[];
    formatSeconds(seconds: number): string;
    rounded(value: number | null, digits?: number): string;
    /** A path as one word of a command that the user can paste. */
    shellPath(path: string): string;
    /** Lines that name the files of the run's declared tables in the folder `out`, and show the small ones. */
    tableSummary(run: Pick<ReportedRun, "userTables">, out: string): string[];
  };
  /** Writes results on standard output. */
  print(lines: readonly string[]): void;
  /** These two write on standard error. */
  tell(lines: readonly string[]): void;
  warn(warnings: readonly string[]): void;
  progressBar(): { show(share: number): void; clear(): void };
  /** The absolute path of a file on the command line, which may be a shipped one, and its name for messages. */
  inputFile(name: string): Promise<{ readonly path: string; readonly shown: string }>;
  openScenario(name: string, flags: ScenarioFlags & { readonly quiet?: boolean }): Promise<OpenScenario>;
  openRun(folder: string, options: OpenRunOptions): Promise<SavedRun>;
}

/** A command of one model. Its file is loaded for `--help`, so its handler imports whatever is slow to load. */
export interface ModelCommand<Flags> {
  /** The name of the general command that it follows in `--help`. */
  readonly after: string;
  define(host: CommandHost): Pick<CommandModule, "command" | "describe" | "builder"> & {
    /** Gets the values of the arguments and flags that `builder` declares. */
    handler(flags: Flags): Promise<void>;
  };
}
