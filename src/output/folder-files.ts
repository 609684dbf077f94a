// The files of a run folder, by the names that `run.json` lists. Those have "/" on every system.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { ResultTable } from "../tables/results.js";

/** What a file browser leaves in any folder that it shows. */
const BROWSER_FILES = [".DS_Store", "Thumbs.db", "desktop.ini"];

/** The name, without its ending, of the file of a table that the scenario declares. */
export const userTableStem = (name: string): string => `tables/${name}`;

/** Declared tables, by their files' names without the ending. */
export function byStem(tables: readonly (ResultTable & { readonly name: string })[] = []): Record<string, ResultTable> {
  return Object.fromEntries(tables.map((table) => [userTableStem(table.name), table]));
}

/** Every file in a folder that a run has just filled. */
export function filesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) =>
    entry.isDirectory() ? filesIn(join(folder, entry.name)).map((name) => `${entry.name}/${name}`) : entry.name,
  );
}

/** What a folder holds besides the files that are `written`. A link is never one of them, and is not followed. */
export function othersIn(folder: string, written: readonly unknown[], above = ""): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const name = above + entry.name;
    if (entry.isFile()) return BROWSER_FILES.includes(entry.name) || written.includes(name) ? [] : name;
    const isOurs =
      entry.isDirectory() && written.some((file) => typeof file === "string" && file.startsWith(`${name}/`));
    return isOurs ? othersIn(join(folder, entry.name), written, `${name}/`) : name;
  });
}
