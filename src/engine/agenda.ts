import { compilable } from "./compiler/compilable.js";
import { IntList } from "./lists.js";
import { ALARMS, NOBODY, type People } from "./people.js";
import type { FloatColumn } from "./records.js";

/** The time, as an object that everything can share. */
export interface Present {
  now: number;
}

const MAX_ALARMS = 256;

function pastAlarm(time: number, now: number): RangeError {
  return new RangeError(`An alarm cannot be set for ${time}: the time is ${now}`);
}

/** One due time for each person. It rings once, and only for someone who is present. */
export class Alarm {
  static readonly inlined = ["set"];

  constructor(
    private readonly agenda: Agenda,
    readonly due: FloatColumn,
    readonly onRing: (person: number) => void,
  ) {}

  /** Infinity switches it off. */
  set(person: number, time: number): void {
    if (!(time >= this.agenda.present.now)) throw pastAlarm(time, this.agenda.present.now);
    this.due.set(person, time);
    this.agenda.noteChange(person);
  }
}

/** Everything that is due to happen to each person. Of one person's alarms due together, the first made rings first. */
export class Agenda {
  static readonly varying = ["lastChanged"];
  static readonly inlined = ["nextTime", "ring"];
  /** People whose next event may have moved, some of them more than once. */
  readonly changed = new IntList();
  /** Whether a queue needs `changed`. It is set during set-up. */
  tracksChanges = false;
  private lastChanged = NOBODY;
  private readonly alarms: Alarm[] = [];

  constructor(
    private readonly people: People,
    readonly present: Present,
  ) {}

  add(onRing: (person: number) => void): Alarm {
    if (this.alarms.length === MAX_ALARMS) throw new RangeError(`A run can have ${MAX_ALARMS} alarms at most`);
    const alarm = new Alarm(this, this.people.float(Infinity, ALARMS), onRing);
    this.alarms.push(alarm);
    return alarm;
  }

  noteChange(person: number): void {
    if (this.tracksChanges && person !== this.lastChanged) this.addChange(person);
  }

  forgetChanges(): void {
    this.changed.clear();
    this.lastChanged = NOBODY;
  }

  /** The time of the person's next alarm: Infinity if there is none, or they are not present. */
  nextTime(person: number): number {
    let time = Infinity;
    if (this.people.isPresent(person)) for (const { due } of this.alarms) time = Math.min(time, due.get(person));
    return time;
  }

  /** Rings the first of the person's alarms that is due now. */
  ring(person: number): void {
    const { now } = this.present;
    for (const alarm of this.alarms) {
      if (alarm.due.get(person) !== now) continue;
      alarm.due.set(person, Infinity);
      alarm.onRing(person);
      return;
    }
  }

  private addChange(person: number): void {
    this.changed.push(person);
    this.lastChanged = person;
  }
}

compilable({ code: () => [Alarm, Agenda], uses: () => [NOBODY, pastAlarm] });
