import type { Problem } from "../tables/problems.js";

/** How much of a formula is shown on either side of the fault. */
const SHOWN = 40;

/** What is wrong with a formula, and at which of its characters, from 0. */
export class FormulaFault extends Error {
  constructor(
    readonly at: number,
    cause: string,
    readonly fix: string,
  ) {
    super(cause);
  }

  /** As a problem that quotes the formula, with a mark at the place. */
  in(text: string): Problem {
    const { at } = this;
    const before = `${at > SHOWN ? "…" : ""}${text.slice(Math.max(0, at - SHOWN), at)}`;
    const after = `${text.slice(at, at + SHOWN)}${at + SHOWN < text.length ? "…" : ""}`;
    const quoted = `${before}▶${after}`.replace(/[\s\p{C}]/gu, " ");
    return { cause: `${this.message}, at character ${at + 1} of the formula \`${quoted}\``, fix: this.fix };
  }
}
