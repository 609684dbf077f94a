import { DEAD, EMIGRATED } from "../../../engine/people.js";
import type { StateSpace } from "../../../engine/states.js";
import type { ProcessWorld } from "../../../processes/world.js";
import { roundedYears } from "../../../tables/write/write-digits.js";
import { CARRIED_VALUES } from "./carried-values.js";
import { type Spell, waysOut } from "./episode-rows.js";

/** The last decimal that is written. A shorter spell is stretched to this, so that its event is not lost. */
const TICK = 1e-6;

/** Cuts one life into spells. A spell is held back until time moves on, so that changes at one instant end it together. */
class Life implements Spell {
  readonly born: number;
  start: number;
  stop: number;
  from: number;
  to: number;
  /** The values with which the next spell will start. */
  private next: readonly number[];
  /** Of the latest change, unrounded. */
  private instant = -Infinity;

  constructor(
    private readonly space: StateSpace,
    private readonly take: (spell: Spell) => void,
    readonly id: number,
    born: number,
    private readonly entered: number,
    state: number,
    public values: readonly number[],
  ) {
    this.next = values;
    this.born = roundedYears(born);
    this.start = this.stop = roundedYears(entered);
    this.from = this.to = state;
  }

  enter(state: number, time: number, values = this.next): void {
    if (state === this.to) return;
    if (time > this.instant || (this.from !== this.to && this.wouldHide(state))) this.stopAt(time);
    this.to = state;
    this.next = values;
  }

  /** Takes the values after an event that changed no state, and starts a spell if an attribute has changed. */
  revise(time: number, values: readonly number[]): void {
    if (time === this.instant) this.next = values;
    else if (time === this.entered) this.values = this.next = values;
    else if (values.some((value, at) => at > 0 && value !== this.next[at])) {
      this.stopAt(time);
      this.next = values;
    }
  }

  end(status: number, time: number): void {
    if (status === DEAD) this.enter(waysOut(this.space).dead, time);
    else if (status === EMIGRATED) this.enter(waysOut(this.space).emigrated, time);
    else {
      this.release();
      this.stop = roundedYears(time);
    }
    this.release();
  }

  /** Whether ending the spell in `next` instead would leave no trace of a change that it has now. */
  private wouldHide(next: number): boolean {
    const { space, from, to } = this;
    const differs = (a: number, b: number, dimension: number): boolean =>
      space.value(a, dimension) !== space.value(b, dimension);
    return next >= space.size || space.dimensions.some((_, one) => differs(from, to, one) && differs(to, next, one));
  }

  private stopAt(time: number): void {
    this.release();
    this.stop = Math.max(roundedYears(time), roundedYears(this.start + TICK));
    this.instant = time;
  }

  private release(): void {
    if (this.stop > this.start) this.take(this);
    this.start = this.stop;
    this.from = this.to;
    this.values = this.next;
  }
}

/**
 * Set-up: gives each spell to `take` when it ends. The function that it returns ends the spells of all who are still
 * present. It follows states, and not rows of `events`, which a user's process names freely.
 */
export function followEpisodes(world: ProcessWorld, take: (spell: Spell) => void): () => void {
  const { people, space, on } = world;
  const present = new Map<number, Life>();
  const carried = world.use(CARRIED_VALUES);
  function valuesOf(person: number): number[] {
    const values = [carried.parity(person)];
    for (const { now } of carried.attributes) values.push(now.get(person));
    return values;
  }
  function end(person: number): void {
    present.get(person)?.end(people.status.get(person), world.now);
    present.delete(person);
  }
  on.entered.listen((person) => {
    const id = person + world.firstNumber;
    present.set(
      person,
      new Life(space, take, id, people.born.get(person), world.now, people.state.get(person), valuesOf(person)),
    );
  });
  on.changed.listen((person) => present.get(person)?.enter(people.state.get(person), world.now, valuesOf(person)));
  if (carried.attributes.some(({ now, atEntry }) => now !== atEntry)) {
    // Attributes start to listen when set-up is over, and this listener must come after them.
    on.happened.listen((person) => {
      const life = present.get(person);
      if (life?.to === people.state.get(person)) life.revise(world.now, valuesOf(person));
    }, "late");
  }
  on.left.listen(end);
  return () => {
    for (const person of present.keys()) end(person);
  };
}
