import type { EventKind, EventRows } from "../../../engine/journal.js";
import { DEAD, EMIGRATED } from "../../../engine/people.js";
import type { StateSpace } from "../../../engine/states.js";
import type { Process } from "../../../processes/process.js";
import type { Batch } from "../../../tables/results.js";
import { roundedYears } from "../../../tables/write/write-digits.js";
import { EpisodeRows, type Spell } from "./episode-rows.js";
import type { PeopleRows } from "./histories.js";

/** The last decimal that is written. A shorter spell is stretched to this, so that its event is not lost. */
const TICK = 1e-6;

/** Cuts one life into spells. A spell is held back until time moves on, so that changes at one instant end it together. */
class Life implements Spell {
  readonly born: number;
  start: number;
  stop: number;
  from: number;
  to: number;
  /** Of the latest change, unrounded. */
  private instant = -Infinity;

  constructor(
    private readonly rows: EpisodeRows,
    readonly id: number,
    born: number,
    entered: number,
    state: number,
  ) {
    this.born = roundedYears(born);
    this.start = this.stop = roundedYears(entered);
    this.from = this.to = state;
  }

  enter(state: number, time: number): void {
    if (state === this.to) return;
    if (time > this.instant || this.rows.wouldHide(this, state)) {
      this.release();
      this.stop = Math.max(roundedYears(time), roundedYears(this.start + TICK));
      this.instant = time;
    }
    this.to = state;
  }

  end(status: number, time: number): void {
    if (status === DEAD) this.enter(this.rows.dead, time);
    else if (status === EMIGRATED) this.enter(this.rows.emigrated, time);
    else {
      this.release();
      this.stop = roundedYears(time);
    }
    this.release();
  }

  private release(): void {
    if (this.stop > this.start) this.rows.add(this);
    this.start = this.stop;
    this.from = this.to;
  }
}

/** Episodes of lives that run together. It follows states, not rows of `events`, which a user's process names freely. */
export function episodesOfSociety(send: (batch: Batch) => void): Process {
  return {
    name: "episodes",
    setUp(world): void {
      const { people, on } = world;
      const rows = new EpisodeRows(world.space, send);
      const present = new Map<number, Life>();
      function end(person: number): void {
        present.get(person)?.end(people.status.get(person), world.now);
        present.delete(person);
      }
      on.entered.listen((person) => {
        present.set(person, new Life(rows, person + 1, people.born.get(person), world.now, people.state.get(person)));
      });
      on.changed.listen((person) => present.get(person)?.enter(people.state.get(person), world.now));
      on.left.listen(end);
      on.ended.listen(() => {
        for (const person of present.keys()) end(person);
        rows.flush();
      });
    },
  };
}

/** Episodes of lives that were lived one after another, on any thread, from each block's events and people. */
export function episodesOfBlocks(
  { kinds, space }: { kinds: readonly EventKind[]; space: StateSpace },
  end: number,
  send: (batch: Batch) => void,
): (events: EventRows, people: PeopleRows) => void {
  const rows = new EpisodeRows(space, send);
  const dimensions = kinds.map(({ event }) => space.indexOf(event));
  const values = kinds.map(({ to }, kind) => space.dimensions[dimensions[kind]]?.values.indexOf(to));
  return (events, people) => {
    let row = 0;
    for (const [at, id] of people.person.entries()) {
      const life = new Life(rows, id, people.born[at], people.entered[at], people.state[at]);
      for (; row < events.length && events.person[row] === id; row++) {
        const kind = events.kind[row];
        if (dimensions[kind] >= 0) life.enter(space.with(life.to, dimensions[kind], values[kind]), events.time[row]);
      }
      life.end(people.status[at], Number.isNaN(people.left[at]) ? end : people.left[at]);
    }
    rows.flush();
  };
}
