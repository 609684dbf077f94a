import { IntList } from "./lists.js";
import type { People } from "./people.js";
import type { FloatColumn } from "./records.js";

/** The time, as an object that everything can share. */
export interface Present {
  now: number;
}

const MAX_ALARMS = 256;

/** One due time for each person. It rings once, and only for someone who is present. */
export class Alarm {
  constructor(
    private readonly agenda: Agenda,
    readonly due: FloatColumn,
  ) {}

  /** Infinity switches it off. */
  set(person: number, time: number): void {
    if (!(time >= this.agenda.present.now)) {
      throw new RangeError(`An alarm cannot be set for ${time}: the time is ${this.agenda.present.now}`);
    }
    this.due.set(person, time);
    this.agenda.noteChange(person);
  }
}

/** Everything that is due to happen to each person. Of one person's alarms due together, the first made rings first. */
export class Agenda {
  /** People whose next event may have moved. Kept only while a queue needs it. */
  readonly changed = new IntList();
  tracksChanges = false;
  /** Where in a record the due times are. */
  private readonly offsets = new Int32Array(MAX_ALARMS);
  private readonly handlers: ((person: number) => void)[] = [];

  constructor(
    private readonly people: People,
    readonly present: Present,
  ) {}

  add(onRing: (person: number) => void): Alarm {
    const due = this.people.float(Infinity);
    if (this.handlers.length === MAX_ALARMS) throw new RangeError(`A run can have ${MAX_ALARMS} alarms at most`);
    this.offsets[this.handlers.push(onRing) - 1] = due.offset;
    return new Alarm(this, due);
  }

  noteChange(person: number): void {
    if (this.tracksChanges && !this.changed.includes(person)) this.changed.push(person);
  }

  /** The time of the person's next alarm: Infinity if there is none, or they are not present. */
  nextTime(person: number): number {
    const { people } = this;
    if (!people.isPresent(person) || this.handlers.length === 0) return Infinity;
    return people.floats[person * people.floatStride + this.offsets[this.earliest(person)]];
  }

  /** Moves time on to the person's next alarm and rings it, if it is before `limit`. Says whether it did. */
  ringNext(person: number, limit: number): boolean {
    const { people } = this;
    if (!people.isPresent(person) || this.handlers.length === 0) return false;
    const alarm = this.earliest(person);
    const at = person * people.floatStride + this.offsets[alarm];
    if (!(people.floats[at] < limit)) return false;
    this.present.now = people.floats[at];
    people.floats[at] = Infinity;
    this.handlers[alarm](person);
    return true;
  }

  private earliest(person: number): number {
    const { offsets } = this;
    const { floats, floatStride } = this.people;
    const record = person * floatStride;
    let best = 0;
    let time = floats[record + offsets[0]];
    for (let alarm = 1; alarm < this.handlers.length; alarm++) {
      const due = floats[record + offsets[alarm]];
      if (due < time) {
        time = due;
        best = alarm;
      }
    }
    return best;
  }
}
