// Compiles a run. The rules are ordinary classes, which can run as they are. Once a run's objects are set up, the
// compiler rewrites the source of their methods with all that those objects fix worked in: offsets, strides, listeners
// and clocks. The result does the same arithmetic in the same order on the same objects, so it changes no result.
import type { Code } from "./compilable.js";
import { type Program, writeProgram } from "./program.js";

/** A thread compiles once it has been asked for this many person-years. For fewer, that costs more than it saves. */
const WORTHWHILE_WORK = 100_000;
/** From this many person-years, a run gains more from machine code of its own than it loses by waiting for it. */
const WORK_FOR_OWN_CODE = 30_000_000;
const PROGRAMS_KEPT = 8;
/** In characters. */
const LONGEST_COPIED_IF_FLAT = 9000;

/** `plain` is the reference, which tests hold the compiled code to. By default the size of the work decides. */
export type Engine = "plain" | "compiled";

export interface CompileOptions {
  /** About how many person-years the run has. */
  readonly work: number;
  readonly engine?: Engine;
  /** Copies long methods into their callers too. That pays where a few of them do all the work. */
  readonly isFlat?: boolean;
  /** Other runs of the same shape will follow on this thread. */
  readonly isRepeated?: boolean;
}

interface Loaded {
  readonly program: Program;
  readonly make: Code;
}

/** The latest first. A run that can use one starts with the machine code that V8 made for the runs before it. */
const loaded: Loaded[] = [];
let workSinceCompiling = 0;
let copies = 0;

/** The number keeps V8 from handing back the function that it made of the same text before. */
function copyOf(program: Program): Loaded {
  return { program, make: new Function(...program.parameters, `${program.text}\n// ${copies++}`) };
}

function link({ make }: Loaded, objects: readonly unknown[]): never {
  // V8 keeps a short typed array among its movable objects, and so cannot fold its address, until its buffer is asked for.
  for (const object of objects) if (ArrayBuffer.isView(object)) object.buffer;
  return make(...objects) as never;
}

/** Undefined where the host forbids making code from strings. */
function load(entryPoints: Readonly<Record<string, Code>>, isFlat?: boolean): Loaded | undefined {
  try {
    new Function("");
  } catch {
    return undefined;
  }
  return copyOf(writeProgram(entryPoints, isFlat ? LONGEST_COPIED_IF_FLAT : undefined));
}

/**
 * The same functions, compiled if that pays and the host allows it. Set-up must be over.
 *
 * @param entryPoints Methods that take only numbers, each made with `bound`.
 */
export function compile<EntryPoints extends Readonly<Record<string, Code>>>(
  entryPoints: EntryPoints,
  { work, engine, isFlat, isRepeated }: CompileOptions,
): EntryPoints {
  if (engine === "plain") return entryPoints;
  for (const known of loaded) {
    const objects = known.program.assumptions.objectsFrom(entryPoints);
    if (objects !== undefined) return link(work < WORK_FOR_OWN_CODE ? known : copyOf(known.program), objects);
  }
  workSinceCompiling += work;
  if (engine === undefined && workSinceCompiling < WORTHWHILE_WORK) return entryPoints;
  workSinceCompiling = 0;
  const latest = load(entryPoints, isFlat);
  if (latest === undefined) return entryPoints;
  loaded.splice(0, Infinity, latest, ...loaded.slice(0, PROGRAMS_KEPT - 1));
  const objects = latest.program.assumptions.objectsFrom(entryPoints) as unknown[];
  // V8 builds the objects into the machine code of a program that is linked once, and must start again for the second.
  if (isRepeated) link(latest, objects);
  return link(latest, objects);
}
