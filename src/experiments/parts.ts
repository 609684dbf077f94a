import { setMaxListeners } from "node:events";
import type { PartRunner } from "../models/outcome.js";
import type { Scenario } from "../scenario/scenario.js";
import { VERSION } from "../scenario/version.js";
import type { Executor } from "./job.js";
import { jobKey } from "./job-codec.js";
import { hashesOf } from "./job-processes.js";
import { unpackPart } from "./part-codec.js";

/** Makes a job of each part of the scenario's run, and hands it to the executor. The caller closes that. */
export function partRunner(scenario: Scenario, executor: Executor): PartRunner {
  const { model, inputs, seed } = scenario;
  const modules = hashesOf(scenario);
  return {
    get capacity() {
      return executor.capacity;
    },
    async run(part, signal) {
      setMaxListeners(0, signal);
      const job = { version: VERSION, model, inputs, seed, ...(modules.length > 0 && { modules }), part };
      const result = await executor.run(job, jobKey(job), signal, scenario);
      return () => unpackPart(result.part);
    },
  };
}
