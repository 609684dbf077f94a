import yargs, { type Argv, type CommandModule } from "yargs";
import { loadEntry, MODEL_NAMES } from "../models/registry.js";
import { VERSION } from "../scenario/version.js";
import { calibrate } from "./calibrate.js";
import { check } from "./check.js";
import { commandHost } from "./command-host.js";
import { compare } from "./compare.js";
import { estimate } from "./estimate.js";
import { usageError } from "./failure.js";
import { init } from "./init.js";
import { list } from "./list.js";
import { rates } from "./rates.js";
import { run } from "./run.js";
import { sensitivity } from "./sensitivity.js";
import { sweep } from "./sweep.js";
import { worker } from "./worker.js";

declare module "yargs" {
  // Its published types lack this method.
  interface Argv<T> {
    usageConfiguration(settings: { "hide-types": boolean }): this;
  }
}

const GENERAL = { run, list, init, check, rates, estimate, compare, sweep, sensitivity, calibrate, worker };

/** The general commands, each followed by those of the models that ask to stand after it. */
async function allCommands(): Promise<CommandModule[]> {
  const groups = new Map<string, object[]>(Object.entries(GENERAL).map(([name, command]) => [name, [command]]));
  for (const model of MODEL_NAMES) {
    for (const { after, define } of (await loadEntry(model)).commands ?? []) {
      groups.set(after, [...(groups.get(after) ?? []), define(commandHost(model))]);
    }
  }
  // Each command has its own type of flags, which yargs's type for a list of commands cannot express.
  return [...groups.values()].flat() as CommandModule[];
}

const COMMANDS = await allCommands();

/** Each command imports what it needs when it runs, so that `--help` and mistyped flags answer at once. */
export function program(args: readonly string[]): Argv {
  return (
    yargs(args)
      .scriptName("lifecourse")
      .usage("Demographic microsimulation in continuous time.\n\nUsage: $0 <command> [options]")
      .parserConfiguration({
        "camel-case-expansion": false,
        "dot-notation": false,
        "greedy-arrays": false,
        "parse-positional-numbers": false,
      })
      .command(COMMANDS)
      .demandCommand(1, "Name a command, such as run. `lifecourse --help` lists them all.")
      .recommendCommands()
      .strict()
      .usageConfiguration({ "hide-types": true })
      .locale("en")
      .version(VERSION)
      .alias("help", "h")
      // The ES module build of yargs wraps in the middle of words.
      .wrap(null)
      .exitProcess(false)
      .fail((message, error) => {
        throw message ? usageError(message.replace(/^Not enough non-option.*/, "An argument is missing.")) : error;
      })
  );
}
