import { leftOutWarning, MemoryError, type MemorySetting, requireMemory } from "../models/memory.js";
import { collectGarbage } from "../node/machine.js";
import { stopIfAborted } from "./stop-if-aborted.js";

/** What loading the libraries and drawing a few charts adds to the process. Measured, and rounded down. */
const REPORT_BYTES = 50e6;

/** What a report's drawing waits for between its charts. It throws if the drawing must stop. */
export type Pause = () => Promise<void>;

export const noReportWarning = (setting: MemorySetting): string => leftOutWarning("report.html", setting);

/** Memory that a finished simulation has let go is freed before the report is given up. */
async function makeRoom(setting: MemorySetting, bytes: number): Promise<void> {
  try {
    requireMemory(setting, bytes);
  } catch {
    await collectGarbage();
    requireMemory(setting, bytes);
  }
}

/** The page that `draw` makes, or undefined if drawing it would pass the limit on memory. */
export async function drawIfItFits(
  setting: MemorySetting,
  signal: AbortSignal | undefined,
  draw: (pause: Pause) => Promise<string>,
): Promise<string | undefined> {
  async function pause(bytes = 0): Promise<void> {
    await stopIfAborted(signal);
    await makeRoom(setting, bytes);
  }
  try {
    await pause(REPORT_BYTES);
    return await draw(pause);
  } catch (error) {
    if (error instanceof MemoryError) return undefined;
    throw error;
  }
}
