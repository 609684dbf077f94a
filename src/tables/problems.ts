import { InputError, type Problem } from "./input-error.js";

export { describeProblem, InputError, type Problem } from "./input-error.js";

/** Where in the user's input something stands. For an override, `file` is the flag as typed. */
export interface Place {
  readonly file: string;
  readonly line?: number;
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
