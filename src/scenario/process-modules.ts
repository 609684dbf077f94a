// Imports and hashes the modules that hold a user's processes. Only a command line or a program names them.
import { spawnSync } from "node:child_process";
import { readFile, realpath } from "node:fs/promises";
import { dirname, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { Process } from "../processes/user/types.js";
import { InputError, type Problem } from "../tables/problems.js";
import { isFile, readBytes, sha256, shownName } from "./files.js";
import { placeInStack, rememberModule } from "./process-errors.js";
import { shapeProblem } from "./process-settings.js";
import type { ProcessModule } from "./scenario.js";

/** A process, with its module if it was loaded from a file. */
export interface LoadedProcess {
  readonly process: Process;
  readonly module?: ProcessModule;
}

/** A quoted relative path after `from`, `import`, `import(`, `require(` or `new URL(`. */
const RELATIVE_PATH = /\b(?:from|import|require|URL)\s*\(?\s*(["'`])(\.\.?\/[^"'`\n]+)\1/g;
const SCRIPT = /\.[cm]?[jt]s$/;

/** The hash of each file that a module has imported. Node keeps a file's first version for the life of the thread. */
const firstHashes = new Map<string, string>();

function refuse(problem: Problem): never {
  throw new InputError([problem]);
}

/** The hash of a module, and of each file that it reaches by relative paths, in the order in which they are named. */
async function hashFiles(path: string): Promise<Map<string, string>> {
  const hashes = new Map<string, string>();
  async function visit(file: string, bytes: Uint8Array): Promise<void> {
    hashes.set(file, sha256(bytes));
    if (!SCRIPT.test(file)) return;
    for (const [, , name] of new TextDecoder().decode(bytes).matchAll(RELATIVE_PATH)) {
      const named = resolve(dirname(file), name);
      // The path may stand in a comment. If it is a real import, importing reports that it is missing.
      if (!(await isFile(named))) continue;
      const real = await realpath(named);
      if (!hashes.has(real)) await visit(real, await readFile(real));
    }
  }
  const bytes = await readBytes(path);
  if ("cause" in bytes) refuse({ file: "--process", ...bytes });
  await visit(await realpath(path), bytes);
  return hashes;
}

/** No path enters the hash, so a copy on another machine has the same one. */
function combined(hashes: ReadonlyMap<string, string>): string {
  const all = [...hashes.values()];
  return all.length === 1 ? all[0] : sha256(new TextEncoder().encode(all.join()));
}

export function editedError(file: string): InputError {
  const cause = "the module, or a file that it imports, has changed since it was loaded";
  return new InputError([{ file: shownName(file), cause, fix: "Start again, so that every run has the same code." }]);
}

/** Whether the module's files on disk differ from those that were loaded. */
export async function isEdited(module: ProcessModule): Promise<boolean> {
  return (await hashFiles(module.file).then(combined, () => undefined)) !== module.sha256;
}

/** A failed import does not say where its syntax error is, but `node --check` does, and runs nothing. */
function findSyntaxError(files: readonly string[]): ReturnType<typeof placeInStack> {
  for (const file of files.filter((name) => SCRIPT.test(name))) {
    const { status, stderr } = spawnSync(process.execPath, ["--check", file], { encoding: "utf8" });
    if (status) return placeInStack(stderr, [file]);
  }
  return undefined;
}

function importProblem(error: unknown, files: readonly string[]): Problem {
  const { message = String(error), stack = "", code } = Object(error) as Partial<NodeJS.ErrnoException>;
  const isSyntax = error instanceof SyntaxError;
  const place = placeInStack(stack, files) ?? (isSyntax ? findSyntaxError(files) : undefined);
  const fix =
    code === "ERR_MODULE_NOT_FOUND"
      ? "Correct the import's path, or install the package beside the module."
      : "Mend the module. It must be JavaScript, in a file whose name ends in .mjs.";
  const cause = `${isSyntax ? "syntax error" : "the module cannot be loaded"}: ${message.split("\n")[0]}`;
  return { file: shownName(place?.path ?? files[0]), line: place?.line, cause, fix };
}

/** Imports a module's process. With `expected`, a module of any other hash is refused before it is imported. */
export async function importProcess(name: string, expected?: string): Promise<Required<LoadedProcess>> {
  const file = resolve(name);
  const hashes = await hashFiles(file);
  const [files, hash] = [[...hashes.keys()], combined(hashes)];
  if (expected !== undefined && hash !== expected) throw editedError(file);
  for (const [path, own] of [...hashes].slice(1)) {
    if ((firstHashes.get(path) ?? own) !== own) throw editedError(file);
    firstHashes.set(path, own);
  }
  // The hash in the URL makes Node read an edited module afresh.
  const exported = await import(`${pathToFileURL(files[0]).href}?${hash}`).catch((error) =>
    refuse(importProblem(error, files)),
  );
  const process: Process = exported.default;
  const problem = shapeProblem(process, "the default export");
  if (problem) refuse({ file: shownName(file), ...problem });
  const module = { name: process.name, file, sha256: hash };
  if (await isEdited(module)) throw editedError(file);
  rememberModule({ name: process.name, files });
  return { process, module };
}

/** Checks processes, in order, and imports those that are given as paths. */
export async function loadProcesses(
  sources: readonly (string | Process)[],
  importer: (file: string) => Promise<LoadedProcess> = importProcess,
): Promise<LoadedProcess[]> {
  const loaded: LoadedProcess[] = [];
  for (const source of sources) {
    const problem = typeof source === "string" ? undefined : shapeProblem(source, "an item of `processes`");
    if (problem) throw new TypeError(`${problem.fix} Here, ${problem.cause}.`);
    const next = typeof source === "string" ? await importer(source) : { process: source };
    const twin = loaded.find(({ process }) => process.name === next.process.name);
    if (twin) {
      const other = twin.module ? `; the other is in ${shownName(twin.module.file)}` : "";
      refuse({
        file: next.module && shownName(next.module.file),
        cause: `Two processes are named "${twin.process.name}"${other}`,
        fix: "Give each process once, with a name of its own. The name keys its settings and its random numbers.",
      });
    }
    loaded.push(next);
  }
  return loaded;
}

/** The modules of the files that `--process` names. */
export async function loadModules(files: readonly string[] = []): Promise<ProcessModule[]> {
  return (await loadProcesses(files)).flatMap(({ module }) => module ?? []);
}
