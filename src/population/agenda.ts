import { IntList } from "../kernel/lists.js";
import type { FloatColumn } from "../kernel/records.js";
import { type People, PRESENT } from "./people.js";

/** The time, as an object that everything can share. */
export interface Present {
  readonly now: number;
}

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
  /** What `findNext` found. */
  time = Number.NaN;
  private alarm = 0;
  /** People whose next event may have moved. Kept only while a queue needs it. */
  readonly changed = new IntList();
  tracksChanges = false;
  private offsets = new Int32Array(0);
  private readonly handlers: ((person: number) => void)[] = [];

  constructor(
    private readonly people: People,
    readonly present: Present,
  ) {}

  add(onRing: (person: number) => void): Alarm {
    const due = this.people.float(Infinity);
    this.offsets = Int32Array.of(...this.offsets, due.offset);
    this.handlers.push(onRing);
    return new Alarm(this, due);
  }

  noteChange(person: number): void {
    if (this.tracksChanges && !this.changed.includes(person)) this.changed.push(person);
  }

  /** Puts the time of the person's next alarm in `time`: Infinity if there is none, or they are not present. */
  findNext(person: number): void {
    const { offsets, people } = this;
    const { floats } = people;
    const record = person * people.floatStride;
    let time = Infinity;
    let alarm = 0;
    if (people.status.get(person) === PRESENT) {
      for (let index = 0; index < offsets.length; index++) {
        const due = floats[record + offsets[index]];
        if (due < time) {
          time = due;
          alarm = index;
        }
      }
    }
    this.time = time;
    this.alarm = alarm;
  }

  /** Rings the alarm that `findNext` found. */
  ring(person: number): void {
    this.people.floats[person * this.people.floatStride + this.offsets[this.alarm]] = Infinity;
    this.handlers[this.alarm](person);
  }
}
