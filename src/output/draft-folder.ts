import { createHash, randomBytes } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, renameSync, rmdirSync, rmSync, statSync } from "node:fs";
import { hostname } from "node:os";
import { basename, dirname, join } from "node:path";
import { checkDestination, realPath } from "./destination.js";
import { KeptAside } from "./kept-aside.js";

// Beside the folder NAME, a run keeps `.NAME.lifecourse-HOST-PID-RANDOM` with one of these endings:
//   .tmp  unfinished, or on its way out, so always safe to delete once its process is dead
//   .old  the whole former folder, for the instant between the two renames of a swap
const LEFTOVER = /^\.(.+)\.lifecourse-([0-9a-f]{8})-(\d+)-[0-9a-f]{8}\.(tmp|old)$/s;

/** On a shared disk, a process number says nothing about another machine's run. */
const HOST = createHash("sha256").update(hostname()).digest("hex").slice(0, 8);

const SWAP_ATTEMPTS = 5;

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}

/** For tidying up, whose failure must neither fail a finished run nor hide the error that ended one. */
function ifPossible(tidy: () => void): void {
  try {
    tidy();
  } catch {
    // The next run into this folder sweeps what is left.
  }
}

function remove(path: string): void {
  ifPossible(() => rmSync(path, { recursive: true, force: true }));
}

/** Renames it first, so that a half-deleted folder can never be taken for a whole one and restored. */
function removeFormer(old: string, trash: string): void {
  ifPossible(() => {
    renameSync(old, trash);
    remove(trash);
  });
}

/** Clears up after killed runs into any folder of `parent`, and puts back a folder that one had moved aside. */
function sweep(parent: string): void {
  for (const name of readdirSync(parent)) {
    const [, owner, host, pid, ending] = LEFTOVER.exec(name) ?? [];
    if (host !== HOST || isRunning(Number(pid))) continue;
    const leftover = join(parent, name);
    const folder = join(parent, owner);
    ifPossible(() => {
      if (ending === "tmp") remove(leftover);
      else if (!existsSync(folder) || readdirSync(folder).length === 0) renameSync(leftover, folder);
      else if (existsSync(join(folder, "run.json"))) {
        const trash = leftover.replace(/old$/, "tmp");
        remove(trash);
        removeFormer(leftover, trash);
      }
    });
  }
}

/** Tells one run's folder from another's at the same path. Undefined if it holds no run. */
function identity(folder: string): string | undefined {
  try {
    const { ino, mtimeMs } = statSync(join(folder, "run.json"));
    return `${ino} ${mtimeMs}`;
  } catch {
    return undefined;
  }
}

/** Gives `folder` the first free name of `BESIDE-2`, `BESIDE-3` and so on. */
function moveBeside(folder: string, beside: string): string {
  for (let number = 2; ; number++) {
    const spare = `${beside}-${number}`;
    try {
      if (existsSync(spare)) continue;
      renameSync(folder, spare);
      return spare;
    } catch (error) {
      if (!existsSync(spare)) throw error;
    }
  }
}

/** A folder that is filled out of sight, and then appears at its destination whole or not at all. */
export class DraftFolder {
  /** Where to write. */
  readonly path: string;
  private readonly destination: string;
  private readonly stem: string;
  /** Warnings for the user that arose while the folder was put in its place. */
  readonly warnings: string[] = [];
  private readonly firstParentMade: string | undefined;
  /** The run that the user meant to replace. */
  private readonly former: string | undefined;
  private isKept = false;

  /** `inputs` are the files that the run reads, which must survive it. */
  constructor(
    private readonly out: string,
    private readonly inputs: readonly string[],
  ) {
    this.destination = realPath(out);
    const parent = dirname(this.destination);
    ifPossible(() => sweep(parent));
    checkDestination(out, inputs);
    this.former = identity(this.destination);
    const mark = `lifecourse-${HOST}-${process.pid}-${randomBytes(4).toString("hex")}`;
    this.stem = join(parent, `.${basename(this.destination)}.${mark}`);
    this.path = `${this.stem}.tmp`;
    this.firstParentMade = mkdirSync(parent, { recursive: true });
    mkdirSync(this.path);
  }

  /** If the destination cannot be had, the folder is kept beside it. */
  publish(): void {
    for (let attempt = 1; ; attempt++) {
      try {
        // The user may have saved something there while the simulation ran.
        checkDestination(this.out, this.inputs);
        this.swap();
        return;
      } catch (error) {
        // These come from another run's swap into the same folder at the same moment. The later run wins.
        const raced = ["ENOENT", "ENOTEMPTY", "EEXIST"].includes((error as NodeJS.ErrnoException).code ?? "");
        if (!raced || attempt === SWAP_ATTEMPTS) throw this.keepAside(error);
      }
    }
  }

  /** For a whole folder that must not, or cannot, take the destination's place. Returns the error to throw. */
  keepAside(error: unknown, lacks: readonly string[] = []): KeptAside {
    const results = `The finished results${lacks.length > 0 ? `, without ${lacks.join(", ")},` : ""} are`;
    this.isKept = true;
    try {
      return new KeptAside(error, `${results} kept in ${moveBeside(this.path, this.destination)}`);
    } catch {
      return new KeptAside(
        error,
        `${results} in ${this.path}\nCopy them out now: the next run there clears that away.`,
      );
    }
  }

  discard(): void {
    if (this.isKept) return;
    remove(this.path);
    const first = this.firstParentMade;
    if (first === undefined) return;
    ifPossible(() => {
      for (let made = dirname(this.path); made.length >= first.length; made = dirname(made)) rmdirSync(made);
    });
  }

  private swap(): void {
    const old = `${this.stem}.old`;
    if (existsSync(this.destination)) {
      // What an attempt that lost a race had moved aside.
      this.dispose(old, () => remove(old));
      renameSync(this.destination, old);
    }
    try {
      renameSync(this.path, this.destination);
    } catch (error) {
      ifPossible(() => renameSync(old, this.destination));
      throw error;
    }
    this.dispose(old, () => removeFormer(old, this.path));
  }

  /** A run that finished while this one was under way is nobody's former run, and is kept. */
  private dispose(old: string, removeIt: () => void): void {
    const found = identity(old);
    if (found === undefined || found === this.former) removeIt();
    else {
      ifPossible(() => {
        const spare = moveBeside(old, this.destination);
        this.warnings.push(`Another run finished in ${this.out} while this one was under way. It is now in ${spare}`);
      });
    }
  }
}
