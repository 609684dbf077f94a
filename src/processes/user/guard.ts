import type { World } from "../../engine/world.js";
import { suggest } from "../../tables/nearest.js";

/** A listener is called in the middle of an event, when acting would leave that half done. */
export type Phase = "set-up" | "listening" | "census" | "multiplying" | "acting";

/** Checks what a user's process does, and when, since a slip would otherwise give wrong tables. */
export class Guard {
  phase: Phase = "set-up";

  constructor(
    private readonly name: string,
    private readonly engine: World,
  ) {
    engine.on.opened.listen(() => {
      this.phase = "listening";
    });
  }

  /** Runs the user's code in a phase. */
  call<Result>(phase: Phase, code: () => Result): Result {
    const before = this.phase;
    this.phase = phase;
    const result = code();
    this.phase = before;
    if (result instanceof Promise) this.refuse("the run cannot wait for an async function. Await before `simulate`.");
    return result;
  }

  listen(code: () => void): void {
    this.call("listening", code);
  }

  /** The number that the person at a position has in the output. */
  numberOf(index: number): number {
    return index + this.engine.firstNumber;
  }

  indexOf(person: number): number {
    const index = person - this.engine.firstNumber;
    if (!Number.isInteger(person) || index < 0 || index >= this.engine.people.count) {
      this.refuse(`there is no person ${person}.`);
    }
    return index;
  }

  /** The position of a person whom an action is about to change. */
  actOn(person: number): number {
    this.needActing();
    const index = this.indexOf(person);
    if (!this.engine.people.isPresent(index))
      this.refuse(`person ${person} is not present. Ask \`world.isPresent\` first.`);
    return index;
  }

  needActing(): void {
    if (this.phase !== "acting") this.refuse("only an alarm may act. To act at once, set one for `world.now`.");
  }

  needSetUp(method: string): void {
    if (this.phase !== "set-up") this.refuse(`\`${method}\` can be called only in setUp.`);
  }

  /** The position of `given` among the known words. */
  choose(what: string, given: string, known: readonly string[]): number {
    if (!known.includes(given)) this.refuse(`unknown ${what} "${given}". ${suggest(String(given), known)}`);
    return known.indexOf(given);
  }

  refuse(message: string): never {
    throw new Error(`Process "${this.name}": ${message}`);
  }
}
