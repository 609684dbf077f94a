import { existsSync, lstatSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError } from "../tables/problems.js";
import { othersIn } from "./folder-files.js";
import { recordedFiles } from "./run-record.js";

const ANOTHER_FOLDER = "name a new folder with --out.";

/** The absolute path with links followed, as far as it exists. */
export function realPath(path: string): string {
  const absolute = resolve(path);
  if (existsSync(absolute)) return realpathSync.native(absolute);
  return dirname(absolute) === absolute ? absolute : join(realPath(dirname(absolute)), basename(absolute));
}

function holds(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== ".." && !isAbsolute(way);
}

function firstFew(names: readonly string[]): string {
  return names.slice(0, 3).join(", ") + (names.length > 3 ? ` and ${names.length - 3} more` : "");
}

/** Refuses a place where a run folder cannot go, or where it would replace something of the user's. */
export function checkDestination(out: string, inputs: readonly string[]): void {
  const refuse = (cause: string, fix = ANOTHER_FOLDER): never => {
    throw new InputError([{ file: out, cause, fix }]);
  };
  const folder = realPath(out);
  if (!existsSync(folder)) {
    let missing = folder;
    while (!existsSync(dirname(missing)) && dirname(missing) !== missing) missing = dirname(missing);
    if (!statSync(dirname(missing)).isDirectory()) refuse(`${dirname(missing)} is a file, so it cannot hold a folder.`);
    if (lstatSync(missing, { throwIfNoEntry: false })?.isSymbolicLink()) refuse(`${missing} is a broken link.`);
    return;
  }
  if (!statSync(folder).isDirectory()) refuse("this is a file, not a run folder.");

  if (othersIn(folder, []).length > 0) {
    const written = recordedFiles(folder) ?? refuse("this folder is not empty and is not a run folder.");
    const input = inputs.find((file) => isAbsolute(file) && holds(folder, realPath(file)));
    if (input !== undefined) {
      refuse(`this run reads ${input}, which replacing the folder would lose.`, `copy it out, or ${ANOTHER_FOLDER}`);
    }
    const foreign = othersIn(folder, written);
    if (foreign.length > 0) {
      refuse(
        `this run folder also holds ${firstFew(foreign)}, which replacing it would lose.`,
        `move ${foreign.length === 1 ? "that" : "those"} out, or ${ANOTHER_FOLDER}`,
      );
    }
  }

  // A run folder is put in place by renaming, which would strand the user's shell, and which a mount point refuses.
  const inside = `name a folder inside it, such as ${join(out, "run")}.`;
  if (folder === realPath(".")) refuse("this is the working directory, which cannot be replaced.", inside);
  if (statSync(folder).dev !== statSync(dirname(folder)).dev) {
    refuse("this is a mount point, which cannot be replaced.", inside);
  }
}
