import { commandHost } from "../../src/cli/command-host.js";
import { explainLife as explainWith } from "../../src/models/lifecourse/explain/index.js";

/** Tells a life as the command `explain` does, without starting a process. */
export const explainLife = (folder: string, person: number, options = {}) =>
  explainWith(commandHost("lifecourse"), folder, person, options);
