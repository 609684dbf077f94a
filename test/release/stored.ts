import { cpSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { scratchFolder } from "../support/scratch.js";

export const STORED = fileURLToPath(new URL("../fixtures/format-1", import.meta.url));

/** A scratch copy of the stored files of format 1. */
export function storedCopy() {
  const folder = scratchFolder();
  cpSync(STORED, folder, { recursive: true });
  return folder;
}
