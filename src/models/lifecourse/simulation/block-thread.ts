// What a worker thread runs. Every module that it imports delays its first life, so it imports only the simulation.

import type { MessagePort } from "node:worker_threads";
import type { Engine } from "../../../engine/compiler/index.js";
import { buffersOfTally, type TallyData } from "../../../engine/tally-data.js";
import { Plan } from "../../../processes/plan.js";
import { InputError, type Problem } from "../../../tables/problems.js";
import type { Inputs } from "../inputs.js";
import { OWN_TABLES, type OwnTablesData } from "../own-tables/index.js";
import { type Block, type BlockContents, IndependentSimulation, kept, type LivedBlock } from "./independent.js";

export interface ThreadSettings {
  readonly inputs: Inputs;
  readonly seed: number | string;
  readonly keeps: BlockContents;
  readonly engine?: Engine;
}

export type Request = Block | "tally";

/** A thread says when it is ready, and then answers requests in the order in which they came. */
export type Reply =
  | "ready"
  | { readonly lived: LivedBlock }
  | { readonly tally: TallyData; readonly tables?: OwnTablesData }
  /** An error loses its class on the way between threads, so a refusal travels as data. */
  | { readonly problems: readonly Problem[] };

function buffersOf({ newborns, events, people, spells }: LivedBlock): ArrayBuffer[] {
  const arrays: unknown[] = [newborns, spells, ...Object.values(events ?? {}), ...Object.values(people ?? {})];
  return arrays.filter(ArrayBuffer.isView).map(({ buffer }) => buffer as ArrayBuffer);
}

/** One task for the whole run, so that the compiled code and the tally last from block to block. */
export default function serve(task: ThreadSettings & { readonly port: MessagePort }): Promise<void> {
  const { inputs, seed, keeps, engine, port } = task;
  const lives = new IndependentSimulation(new Plan(inputs), seed, keeps, engine);
  const reply = (message: Reply, moved: ArrayBuffer[] = []): void => port.postMessage(message, moved);
  return new Promise((resolve, reject) => {
    port.on("close", resolve).on("message", (request: Request) => {
      try {
        if (request === "tally") {
          const tally = lives.tally.data();
          reply({ tally, tables: lives.world.find(OWN_TABLES)?.data() }, buffersOfTally(tally));
        } else {
          const lived = kept(lives.live(request));
          reply({ lived }, buffersOf(lived));
        }
      } catch (error) {
        if (error instanceof InputError) reply({ problems: error.problems });
        else reject(error);
      }
    });
    reply("ready");
  });
}
