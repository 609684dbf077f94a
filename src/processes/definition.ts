import type { ZodType } from "zod";
import type { Section } from "../charts/section.js";
import type { Dimension } from "../engine/dimensions.js";
import type { IndicatorMeaning } from "../engine/indicators.js";
import type { EventKind } from "../engine/journal.js";
import type { Adjustment } from "../rates/rate-table.js";
import type { ResultTable } from "../tables/results.js";
import type { KeyPath } from "../tables/source-schema.js";
import type { Guard } from "./user/guard.js";
import type { Process } from "./user/types.js";
import type { ProcessInputs, ProcessWorld, Surroundings } from "./world.js";

/** An indicator that is a yearly sum of events. A scenario has it if it has a kind of event that counts. */
export interface EventCount {
  readonly name: string;
  readonly counts: (kind: EventKind) => boolean;
  /** Each case has a row for either spouse. */
  readonly couples?: boolean;
  /** The events that count as minus one. */
  readonly less?: (kind: EventKind) => boolean;
}

/** What a process's `check` has to go on. The scenario's keys are as given, and may have failed their schema. */
export interface CheckContext {
  readonly given: Readonly<Record<string, unknown>>;
  /** The names under `states`, with those that were refused. */
  readonly dimensionNames: readonly string[];
  /** Whether no dimension of this name suits. One that was refused is not blamed again. */
  lacks(name: string, suits: (dimension: Dimension) => boolean): boolean;
  /** Reports the names in a `where` that are no dimension or state. */
  checkStates(where: Readonly<Record<string, unknown>>, path: KeyPath): void;
  refuse(path: KeyPath, cause: string, fix: string): void;
}

/** What every process says of itself, shipped or a user's. */
type Declarations = Pick<Process, "name" | "linksLives" | "actsInHistory" | "requires" | "after" | "before">;

/**
 * A process as a run takes it. It declares what a user's process does, and `userProcess` turns one of those into this.
 * Its `setUp` has the engine's own world, whose people are numbered from 0 and whose calls are not checked.
 */
export interface ProcessDefinition<Settings = unknown, Service = unknown> extends Declarations {
  /** With this, the scenario has a key of the process's name, which switches it on and holds its settings. */
  readonly schema?: ZodType<Settings>;
  /** What editors show for that key. */
  readonly summary?: string;
  /** For a process with no key of its own: whether a scenario needs it. */
  isOn?(scenario: Surroundings): boolean;
  /** What in the scenario makes it link lives, if that is not its key. */
  linksThrough?(inputs: ProcessInputs): string[];
  /** The dimensions that it alone may change. */
  readonly keeps?: readonly string[];
  readonly indicators?: Readonly<Record<string, IndicatorMeaning>>;
  readonly eventCounts?: readonly EventCount[];
  /** Reports what is wrong with its key that the schema cannot see. */
  check?(context: CheckContext): void;
  /** Its own multipliers on the scenario's rates. */
  adjustments?(settings: Settings, inputs: Pick<ProcessInputs, "dimensions" | "rates" | "adultAge">): Adjustment[];
  /** Asks for the columns, alarms and streams that hold its state. Later processes get the result from `world.use`. */
  setUp(world: ProcessWorld, settings: Settings): Service;
  /** The checked form of its service, which a user's process gets from `world.use`. */
  publish?(service: Service, world: ProcessWorld, guard: Guard): unknown;
  /** Starts to watch a run, and changes nothing. The function that it returns gives the tables that its charts need. */
  details?(service: Service, world: ProcessWorld, settings: Settings): () => Record<string, ResultTable>;
  charts?(): Promise<{ readonly SECTIONS: readonly Section[] }>;
}
