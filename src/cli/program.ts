import yargs, { type Argv } from "yargs";
import { VERSION } from "../scenario/version.js";
import { calibrate } from "./calibrate.js";
import { check } from "./check.js";
import { compare } from "./compare.js";
import { estimate } from "./estimate.js";
import { expect } from "./expect.js";
import { explain } from "./explain.js";
import { usageError } from "./failure.js";
import { fit } from "./fit.js";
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
      .command(run)
      .command(list)
      .command(init)
      .command(check)
      .command(expect)
      .command(rates)
      .command(estimate)
      .command(explain)
      .command(compare)
      .command(sweep)
      .command(sensitivity)
      .command(calibrate)
      .command(fit)
      .command(worker)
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
