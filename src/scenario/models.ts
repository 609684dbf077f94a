import type { z } from "zod";
import type { Inputs } from "../models/lifecourse/inputs.js";
import { loadInputs } from "../models/lifecourse/load.js";
import { displaces, isSource, keepsNamed, lifecourseKeys, sizeKey } from "../models/lifecourse/schema.js";
import type { InputReader } from "../tables/read-source.js";
import type { KeyPath } from "../tables/source-schema.js";

/** What the scenario layer must know of a model to merge, check and load its scenarios. */
export interface ModelFormat {
  readonly keys: z.ZodRawShape;
  /** Whether the key takes a table source, which names files, and replaces the one below where a map would merge. */
  readonly isSource: (path: KeyPath) => boolean;
  /** Those of its neighbours in the layers below that naming this key removes. */
  readonly displaces: (path: KeyPath, present: readonly string[]) => string[];
  /** Whether a list given for the key joins the named entries below it. */
  readonly keepsNamed: (path: KeyPath) => boolean;
  readonly sizeKey: (given: Readonly<Record<string, unknown>>) => KeyPath;
  readonly load: (given: Readonly<Record<string, unknown>>, reader: InputReader) => Promise<Inputs | undefined>;
}

export const DEFAULT_MODEL = "lifecourse";

/** By the value of a scenario's `model`. */
export const MODELS: ReadonlyMap<string, ModelFormat> = new Map([
  [DEFAULT_MODEL, { keys: lifecourseKeys, isSource, displaces, keepsNamed, sizeKey, load: loadInputs }],
]);
