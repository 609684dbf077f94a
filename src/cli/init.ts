import { join } from "node:path";
import type { CommandModule } from "yargs";
import { DEFAULT_SCENARIO } from "../models/registry.js";
import { shellPath } from "../output/shell-word.js";
import { usageError, writeFailure } from "./failure.js";
import { valueFlag } from "./flags.js";
import { print } from "./terminal.js";

export const init: CommandModule<object, { dir: string; from: string | undefined }> = {
  command: "init <dir>",
  describe: "Copy a shipped scenario and its tables, for editing",
  builder: (command) =>
    command.positional("dir", { type: "string", demandOption: true, describe: "The folder to copy into" }).option(
      "from",
      valueFlag("from", `The shipped scenario (default: ${DEFAULT_SCENARIO})`, "a name", (name) => name),
    ),
  async handler({ dir, from = DEFAULT_SCENARIO }) {
    if (dir === "") throw usageError("init needs a folder to copy into.");
    const { editableCopy } = await import("../scenario/shipped.js");
    const { writeNewFiles } = await import("../output/new-files.js");
    const files = await editableCopy(from);
    try {
      writeNewFiles(dir, files);
    } catch (error) {
      throw writeFailure(dir, error);
    }
    const paths = files.map(({ path }) => join(dir, path));
    const scenario = paths.find((path) => path.endsWith(".yaml")) ?? paths[0];
    print([
      `Copied ${from}:`,
      ...paths.map((path) => `  ${path}`),
      "",
      `Edit ${scenario}, then:`,
      `  lifecourse check ${shellPath(scenario)}`,
      `  lifecourse run ${shellPath(scenario)}`,
    ]);
  },
};
