import { closeSync, existsSync, lstatSync, mkdirSync, openSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { InputError } from "../tables/problems.js";

interface NewFile {
  readonly path: string;
  readonly content: string | Uint8Array;
}

/** What stands in the way of a new file at `path`: one of that name, or a file where a folder must be. */
function obstacle(path: string): string | undefined {
  let parent = dirname(path);
  while (!existsSync(parent) && dirname(parent) !== parent) parent = dirname(parent);
  if (!statSync(parent).isDirectory()) return parent;
  return lstatSync(path, { throwIfNoEntry: false }) === undefined ? undefined : path;
}

/** Writes all of the files into `folder` or none of them, and never over anything that is there. */
export function writeNewFiles(folder: string, files: readonly NewFile[]): void {
  const taken = [...new Set(files.flatMap(({ path }) => obstacle(join(folder, path)) ?? []))];
  if (taken.length > 0) {
    const more = taken.length > 1 ? ` (as do ${taken.length - 1} more of the files)` : "";
    const cause = `this already exists${more}, so nothing was written.`;
    throw new InputError([{ file: taken[0], cause, fix: "name a new folder." }]);
  }
  const made: string[] = [];
  try {
    // A scenario comes before the files that it needs. Written last, it is there after `kill -9` only if they are whole.
    for (const { path, content } of files.toReversed()) {
      const file = join(folder, path);
      const firstFolder = mkdirSync(dirname(file), { recursive: true });
      if (firstFolder !== undefined) made.push(firstFolder);
      closeSync(openSync(file, "wx"));
      made.push(file);
      writeFileSync(file, content);
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}
