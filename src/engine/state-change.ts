import type { Present } from "./agenda.js";
import type { Reviewable } from "./clock.js";
import { compilable } from "./compiler/compilable.js";
import type { People } from "./people.js";
import type { Signal } from "./signal.js";

/** What a change of state needs of the world. */
export interface ChangeSetting extends Present {
  readonly people: People;
  readonly on: {
    readonly happened: Signal<[person: number, kind: number]>;
    readonly changed: Signal<[person: number, dimension: number, from: number]>;
  };
  recordMove(person: number, before: number, after: number, kind: number, other: number): void;
}

/** Moves people between the values of one dimension. Each has its own, so that it is compiled for that one alone. */
export class StateChange {
  /** The clocks that a change can move. They are added during set-up. */
  readonly followers: Reviewable[] = [];
  private readonly stride: number;

  constructor(
    private readonly world: ChangeSetting,
    readonly dimension: number,
  ) {
    this.stride = world.people.space.strides[dimension];
  }

  /** Records the move as `kind`, makes it, reschedules the clocks that depend on it, and then emits `changed`. */
  apply(person: number, value: number, kind: number, other: number): void {
    const { world, dimension } = this;
    const { people } = world;
    const before = people.state.get(person);
    const from = people.space.value(before, dimension);
    const after = before + (value - from) * this.stride;
    world.recordMove(person, before, after, kind, other);
    if (after === before) {
      world.on.happened.emit(person, kind);
      return;
    }
    people.state.set(person, after);
    people.since[dimension].set(person, world.now);
    world.on.happened.emit(person, kind);
    for (const clock of this.followers) clock.review(person);
    world.on.changed.emit(person, dimension, from);
  }
}

compilable({ code: () => [StateChange] });
