import { markProcessOwned } from "./machine.js";

/** Holds the whole process to `maxMemory`. The library never calls this. */
export function ownProcess(): void {
  markProcessOwned();
}
