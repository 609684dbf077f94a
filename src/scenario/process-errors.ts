// Turns what a user's module throws into a message with its file and line.
import { pathToFileURL } from "node:url";
import { InputError, type Problem } from "../tables/input-error.js";
import { shownName } from "./files.js";

/** A module that this thread has imported. Node never unloads one. */
interface Imported {
  readonly name: string;
  /** The module's own path, and then those of the files that it imports. */
  readonly files: readonly string[];
}

const imported = new Map<string, Imported>();

export function rememberModule(module: Imported): void {
  imported.set(module.files[0], module);
}

/** The innermost line of a stack trace that lies in one of `files`. */
export function placeInStack(stack: string, files: readonly string[]): { path: string; line: number } | undefined {
  for (const frame of stack.split("\n")) {
    for (const path of files) {
      for (const spelling of [pathToFileURL(path).href, path]) {
        const at = frame.indexOf(spelling);
        const line = at < 0 ? undefined : /^(?:\?\w+)?:(\d+)/.exec(frame.slice(at + spelling.length))?.[1];
        if (line) return { path, line: Number(line) };
      }
    }
  }
  return undefined;
}

function problemOf(error: unknown): Problem | undefined {
  const modules = [...imported.values()];
  if (!(error instanceof Error)) {
    // The program itself throws nothing but Errors.
    const file = modules.map(({ files }) => shownName(files[0])).join(" or ");
    const fix = "Throw `new Error(…)` there, and this message will give the line.";
    return file ? { file, cause: `a process stopped the run: ${String(error)}`, fix } : undefined;
  }
  const files = modules.flatMap((module) => module.files);
  const place = placeInStack(error.stack ?? "", files);
  const prefix = ({ name }: Imported): string => `Process "${name}": `;
  const named = modules.find((module) => error.message.startsWith(prefix(module)));
  const module = named ?? modules.find(({ files }) => place && files.includes(place.path));
  if (!module) return undefined;
  const message = named ? error.message.slice(prefix(named).length) : error.message;
  return {
    file: shownName(place?.path ?? module.files[0]),
    line: place?.line,
    cause: `the process "${module.name}" stopped the run: ${message}`,
    fix: "Mend the process, or the settings that it was given.",
  };
}

/** An InputError if `error` came from a user's module, and otherwise `error` itself. */
export function blameProcess(error: unknown): unknown {
  const problem = error instanceof InputError ? undefined : problemOf(error);
  return problem ? new InputError([problem]) : error;
}
