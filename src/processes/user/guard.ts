import { suggest } from "../../tables/nearest.js";
import type { ProcessWorld } from "../world.js";

/** A listener is called in the middle of an event, when acting would leave that half done. */
export type Phase = "set-up" | "listening" | "census" | "multiplying" | "acting";

/** Assumed: in five minutes of a run, no process that means to end rings more often than this. */
const MOMENT = 1e-5;
const MAX_RINGS = { aPerson: 100, inAll: 10_000 };

/** Checks what a user's process does, and when, since a slip would otherwise give wrong tables. */
export class Guard {
  phase: Phase = "set-up";
  private momentStart = Number.NaN;
  private ringsInMoment = 0;

  constructor(
    private readonly name: string,
    private readonly engine: ProcessWorld,
  ) {
    engine.on.opened.listen(() => {
      this.phase = "listening";
    });
    // Lives that are run one after another can each ring at the same time.
    engine.on.entered.listen(() => {
      this.ringsInMoment = 0;
    });
  }

  /** Runs the function of an alarm or a clock. It stops one that keeps time from passing. */
  ring(index: number, onRing: (person: number) => void): void {
    const { now, people } = this.engine;
    const person = this.numberOf(index);
    if (!(Math.abs(now - this.momentStart) < MOMENT)) [this.momentStart, this.ringsInMoment] = [now, 0];
    if (++this.ringsInMoment > MAX_RINGS.inAll + MAX_RINGS.aPerson * people.count) {
      this.refuse(
        `an alarm or a clock keeps ringing for person ${person} at ${now}, and time does not pass. Set it for a later time.`,
      );
    }
    this.call("acting", () => onRing(person));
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
    return this.engine.community.numberOf(index + this.engine.firstNumber);
  }

  indexOf(person: number): number {
    const index = this.engine.community.ownNumberOf(person) - this.engine.firstNumber;
    if (!Number.isInteger(person) || !Number.isInteger(index) || index < 0 || index >= this.engine.people.count) {
      this.refuse(`there is no person ${person}.`);
    }
    return index;
  }

  /** Households are numbered as people are, so that no two communities share a number. */
  householdNumberOf(index: number): number {
    return this.engine.community.numberOf(index + 1);
  }

  /** The inverse of `householdNumberOf`. The caller checks that there is such a household. */
  householdIndexOf(household: number): number {
    return this.engine.community.ownNumberOf(household) - 1;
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
