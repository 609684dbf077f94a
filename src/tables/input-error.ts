// Part of the public interface.

/** A fault in the user's input, or a warning about it. */
export interface Problem {
  /** For an override, the flag as typed. */
  readonly file?: string;
  readonly line?: number;
  readonly cause: string;
  readonly fix?: string;
}

/** @internal */
export function describeProblem({ file, line, cause, fix }: Problem): string {
  const place = file === undefined ? "" : `${file}${line === undefined ? "" : `:${line}`}: `;
  return `${place}${cause}${fix === undefined ? "" : `\n  Fix: ${fix}`}`;
}

/** Something that the user can mend. The command line prints it without a stack trace, and exits with 2. */
export class InputError extends Error {
  constructor(readonly problems: readonly Problem[]) {
    super(problems.map(describeProblem).join("\n"));
    this.name = "InputError";
  }
}
