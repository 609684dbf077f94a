import { setImmediate as nextTurn } from "node:timers/promises";

/** Throws if the signal is aborted. A Ctrl-C during synchronous work arrives only once the event loop has been all the way round. */
export async function stopIfAborted(signal: AbortSignal | undefined): Promise<void> {
  await nextTurn();
  await nextTurn();
  signal?.throwIfAborted();
}
