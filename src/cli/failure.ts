import { constants } from "node:os";
import { redact } from "../experiments/queue/address.js";
import { KeptAside } from "../output/kept-aside.js";
import { blameProcess } from "../scenario/process-errors.js";
import { describeProblem, InputError } from "../tables/problems.js";
import { tell } from "./terminal.js";

const FULL = { cause: "the disk is full", fix: "free some space, or write elsewhere." };
const DENIED = { cause: "permission is denied", fix: "choose a folder that you may write in." };
const SYSTEM_FAULTS: Readonly<Record<string, { cause: string; fix?: string }>> = {
  ENOSPC: FULL,
  EDQUOT: { ...FULL, cause: "your disk quota is used up" },
  EFBIG: { cause: "a file grew past the largest size allowed", fix: "use --events none, or a smaller --size." },
  EACCES: DENIED,
  EPERM: DENIED,
  EROFS: { ...DENIED, cause: "the disk is read-only" },
  EBUSY: { cause: "another program is using it", fix: "close its files, and try again." },
  ENAMETOOLONG: { cause: "the name is too long", fix: "choose a shorter one." },
  EPIPE: { cause: "the program reading it has closed the pipe" },
};

/** A fault of the machine rather than of the input or the program. It has a plain message, and exit code 1. */
class SystemFault extends Error {}

class Interruption extends Error {
  readonly exitCode: number;

  constructor(signal: NodeJS.Signals) {
    super("Stopped. No results were written, and any former run folder is as it was.");
    this.exitCode = 128 + constants.signals[signal];
  }
}

export function usageError(message: string): InputError {
  return new InputError([
    { cause: message.replace(/\n\s*/g, " ").replace(/rediss?:.*/i, redact), fix: "see lifecourse --help." },
  ]);
}

/** Puts the operating system's refusal to write `what` in plain words. Any other error comes back as it is. */
export function writeFailure(what: string, error: unknown): unknown {
  if (error instanceof KeptAside) return new KeptAside(writeFailure(what, error.cause), error.advice);
  const { code, syscall, message } = (error ?? {}) as NodeJS.ErrnoException;
  if (code === undefined || syscall === undefined) return error;
  const { cause, fix } = SYSTEM_FAULTS[code] ?? { cause: message };
  return new SystemFault(describeProblem({ cause: `Cannot write ${what}: ${cause}.`, fix }));
}

/** Adds a line to the message of a failure that is no bug. */
export function withAdvice(error: unknown, advice: string): unknown {
  if (error instanceof SystemFault || error instanceof Interruption) error.message += `\n${advice}`;
  return error;
}

/** Turns Ctrl-C and its like into an abort, so that the work can clear up before the process ends. */
export function interruptions(): AbortSignal {
  const controller = new AbortController();
  // The listeners stay: under npm one Ctrl-C arrives twice, and the second must not cut the clearing up short.
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
    process.on(name, () => controller.abort(new Interruption(name)));
  }
  return controller.signal;
}

/** The second message is for an array that is longer than Node allows. */
function isOutOfMemory(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  if (["ERR_WORKER_OUT_OF_MEMORY", "ENOMEM"].includes((error as NodeJS.ErrnoException).code ?? "")) return true;
  return error.name === "RangeError" && /allocation failed|invalid typed array length: \d/i.test(error.message);
}

/** Says what went wrong, and returns the exit code. Only a bug in the program shows a stack trace. */
export function reportFailure(thrown: unknown): number {
  const error = isOutOfMemory(thrown) ? thrown : blameProcess(thrown);
  if (error instanceof KeptAside && error.cause instanceof Interruption) {
    tell(["Stopped. Any former run folder is as it was.", error.advice]);
    return error.cause.exitCode;
  }
  if (error instanceof KeptAside) {
    reportFailure(error.cause);
    tell([error.advice]);
    return 1;
  }
  if (error instanceof InputError) {
    const count = error.problems.length;
    tell([...error.problems.map(describeProblem), ...(count > 1 ? [`${count} problems.`] : [])]);
    return 2;
  }
  if (error instanceof Interruption) {
    tell([error.message]);
    return error.exitCode;
  }
  if (error instanceof SystemFault) tell([error.message]);
  else if (isOutOfMemory(error)) {
    tell([describeProblem({ cause: "There is not enough memory.", fix: "use a smaller --size, or fewer --threads." })]);
  } else tell(["This is a bug in lifecourse:", (error instanceof Error && error.stack) || String(error)]);
  return 1;
}

export function watchStreams(): void {
  process.stdout.on("error", (error) => {
    process.exitCode = reportFailure(writeFailure("to standard output", error));
  });
  // With standard error gone there is nobody to tell, and the run is still worth finishing.
  process.stderr.on("error", () => {});
}
