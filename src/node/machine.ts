// What a run may know of the machine under it. The simulation uses this file and also runs in a browser, so the file
// imports nothing, and looks for Node only when it is asked.

/** The bytes that the machine or its container has. Infinite outside Node, where that cannot be known. */
export function machineMemory(): number {
  const os = globalThis.process?.getBuiltinModule?.("node:os");
  if (os === undefined) return Number.POSITIVE_INFINITY;
  return Math.min(os.totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY);
}

let isOwned = false;

/** Records that the whole process is this program's, which holds it to `maxMemory`. The library never calls this. */
export function ownProcess(): void {
  isOwned = true;
}

/** True for the command line and its threads. False for the library, which is a guest in another program's process. */
export function isProcessOwned(): boolean {
  return isOwned;
}

/** The bytes that the whole process uses, if all of them are this program's. */
export function ownedProcessMemory(): number | undefined {
  return isOwned ? process.memoryUsage.rss() : undefined;
}

/** The limit on a process of this program's own, and what the process held when that was set. Both are in bytes. */
let allowance: { readonly limit: number; readonly held: number } | undefined;

/** Tells the readers of tables, which know nothing of scenarios, the limit under which the next file is read. */
export function limitReading(limit: number): void {
  const held = ownedProcessMemory();
  allowance = held === undefined ? undefined : { limit, held };
}

/** Undefined for the library, and until a scenario is loaded. */
export function readingAllowance(): typeof allowance {
  return allowance;
}

/** Frees what a process of this program's own no longer uses, so that its memory can be measured afresh. */
export async function collectGarbage(): Promise<void> {
  if (!isOwned || !process.features.inspector) return;
  // A session within the process opens no port, and unlike `gc()` it needs no flag.
  const session = new (process.getBuiltinModule("node:inspector/promises").Session)();
  session.connect();
  try {
    await session.post("HeapProfiler.collectGarbage");
  } finally {
    session.disconnect();
  }
}

/** Below this, the garbage of a stage is too little to be worth the pause of collecting it. */
const LARGE_PROCESS = 250e6;

/** For the end of a stage. V8 would let a large heap double before it collected what the stage has left. */
export async function collectGarbageIfLarge(): Promise<void> {
  if ((ownedProcessMemory() ?? 0) > LARGE_PROCESS) await collectGarbage();
}
