import { availableParallelism } from "node:os";
import type { CommandModule, InferredOptionTypes } from "yargs";
import { parseAddress } from "../experiments/queue/address.js";
import { interruptions } from "./failure.js";
import { countFlag, PROCESS_FLAG, valueFlag } from "./flags.js";
import { tell } from "./terminal.js";

const FLAGS = {
  queue: {
    ...valueFlag(
      "queue",
      "The Redis to take jobs from: redis://HOST:PORT, or rediss:// for TLS",
      "a URL",
      (url) => url,
    ),
    demandOption: true,
  },
  threads: countFlag("threads", "How many runs to do at once (default: all cores)"),
  idle: countFlag("idle", "Exit after this many seconds without a job (default: never)"),
  process: PROCESS_FLAG,
} as const;

export const worker: CommandModule<object, InferredOptionTypes<typeof FLAGS>> = {
  command: "worker",
  describe: "Do the runs that other machines put on a queue",
  builder: (command) => command.options(FLAGS),
  async handler(flags) {
    const address = parseAddress(flags.queue);
    const { loadModules } = await import("../scenario/process-modules.js");
    const modules = await loadModules(flags.process);
    const signal = interruptions();
    const { work } = await import("../experiments/queue/worker.js");
    const finished = await work(address, {
      threads: flags.threads ?? availableParallelism(),
      idle: flags.idle,
      modules,
      signal,
      notify: (message) => tell([message]),
    }).finally(() => {
      // If Redis is away, BullMQ's own connection would go on calling it for ever.
      setTimeout(() => process.exit(), 200).unref();
    });
    tell([`Stopped after ${finished === 1 ? "1 run" : `${finished} runs`}.`]);
  },
};
