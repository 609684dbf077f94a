/** Where in the user's input something stands. For an override, `file` is the flag as typed. */
export interface Place {
  readonly file: string;
  readonly line?: number;
}

export interface Problem extends Partial<Place> {
  readonly cause: string;
  readonly fix?: string;
}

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

/** Gathers what reading finds, so that every problem is reported at once. */
export class Findings {
  /** These stop a run. */
  readonly errors: Problem[] = [];
  /** These show on every run. */
  readonly warnings: Problem[] = [];
  /** How the input was read, where it could be read another way. `check` shows these. */
  readonly notes: Problem[] = [];

  throwErrors(): void {
    if (this.errors.length > 0) throw new InputError(this.errors);
  }
}
