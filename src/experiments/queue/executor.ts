import type { Executor } from "../job.js";
import { parseAddress } from "./address.js";

export async function queueExecutor(url: string, _options: { notify(message: string): void }): Promise<Executor> {
  throw new Error(`Jobs cannot be sent to ${parseAddress(url).shown} yet.`);
}
