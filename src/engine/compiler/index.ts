// Compiles a run. The rules are ordinary classes, which can run as they are. Once a run's objects are set up, the
// compiler rewrites the source of their methods with all that those objects fix worked in: offsets, strides, listeners
// and clocks. The result does the same arithmetic in the same order on the same objects, so it changes no result.
import type { Code } from "./compilable.js";
import { type Program, writeProgram } from "./program.js";

/** A thread compiles once it has been asked for this many person-years. For fewer, that costs more than it saves. */
const WORTHWHILE_WORK = 50_000;
const PROGRAMS_KEPT = 8;

/** `plain` is the reference, which tests hold the compiled code to. By default the size of the work decides. */
export type Engine = "plain" | "compiled";

interface Loaded {
  readonly program: Program;
  readonly link: Code;
}

/** The latest first. A run that can use one starts with the machine code that V8 made for the runs before it. */
const loaded: Loaded[] = [];
let workSinceCompiling = 0;

/** Undefined where the host forbids making code from strings. */
function load(entryPoints: Readonly<Record<string, Code>>): Loaded | undefined {
  try {
    new Function("");
  } catch {
    return undefined;
  }
  const program = writeProgram(entryPoints);
  return { program, link: new Function(...program.parameters, program.text) };
}

/**
 * The same functions, compiled if that pays and the host allows it. Set-up must be over.
 *
 * @param entryPoints Methods that take only numbers, each made with `bound`.
 * @param work About how many person-years the run has.
 */
export function compile<EntryPoints extends Readonly<Record<string, Code>>>(
  entryPoints: EntryPoints,
  work: number,
  engine?: Engine,
): EntryPoints {
  if (engine === "plain") return entryPoints;
  for (const { program, link } of loaded) {
    const objects = program.assumptions.objectsFrom(entryPoints);
    if (objects !== undefined) return link(...objects);
  }
  workSinceCompiling += work;
  if (engine === undefined && workSinceCompiling < WORTHWHILE_WORK) return entryPoints;
  workSinceCompiling = 0;
  const latest = load(entryPoints);
  if (latest === undefined) return entryPoints;
  loaded.splice(0, Infinity, latest, ...loaded.slice(0, PROGRAMS_KEPT - 1));
  return latest.link(...(latest.program.assumptions.objectsFrom(entryPoints) as object[]));
}
