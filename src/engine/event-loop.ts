import { bound, compilable } from "./compiler/compilable.js";
import { ALARMS, EXPECTED } from "./people.js";
import { EventQueue, NOTHING } from "./queue.js";
import type { World } from "./world.js";

const EVENTS_A_SLICE = 8192;
/** A year has a bucket for every so many founders, which puts hundreds or a few thousand events in each. */
const FOUNDERS_A_BUCKET = 1024;
const MIN_BUCKETS_A_YEAR = 24;
const MAX_BUCKETS = 2 ** 20;

/** Brings someone who was expected under observation. */
export interface Reception {
  immigrate(person: number): void;
}

/** Runs everyone's alarms, and the world's timetables, in order of time. Make it during set-up. */
export class EventLoop {
  private readonly queue: EventQueue;

  /** `room` is the number of people to make room for. */
  constructor(
    private readonly world: World,
    private readonly reception: Reception,
    room: number,
  ) {
    const { start, end, size, lookAhead } = world;
    const buckets = Math.min(
      MAX_BUCKETS,
      Math.ceil((end - start) * Math.max(MIN_BUCKETS_A_YEAR, size / FOUNDERS_A_BUCKET)),
    );
    const due = world.people.float(Infinity, ALARMS);
    this.queue = new EventQueue({ due, start, end, buckets, room, onApproach: bound(lookAhead, lookAhead.fetch) });
    world.agenda.tracksChanges = true;
  }

  /** Queues the arrival of someone who has not entered yet. */
  expect(person: number): void {
    this.queue.schedule(person, this.world.people.entered.get(person));
  }

  /** Tells processes whose lives have changed, and queues again everyone whose alarms have. */
  finishEvent(): void {
    const { agenda } = this.world;
    const { changed } = agenda;
    this.world.settle();
    this.world.followers.refreshMarked();
    for (let index = 0; index < changed.length; index++) this.enqueue(changed.items[index]);
    agenda.forgetChanges();
  }

  /** Runs some of the events due before `limit`, and says whether there may be more. */
  slice(limit: number): boolean {
    const { world, queue } = this;
    for (let events = 0; events < EVENTS_A_SLICE; ) {
      queue.limit = limit;
      for (const { nextTime } of world.timetables) queue.limit = Math.min(queue.limit, nextTime);
      while (events++ < EVENTS_A_SLICE && this.runNextAlarm());
      if (events > EVENTS_A_SLICE) break;
      if (queue.limit === limit) return false;
      this.runTimetabled();
    }
    return true;
  }

  private runNextAlarm(): boolean {
    const { world, queue } = this;
    const person = queue.pop();
    if (person === NOTHING) return false;
    world.now = queue.time;
    world.agenda.noteChange(person);
    if (world.people.status.get(person) === EXPECTED) this.reception.immigrate(person);
    else world.agenda.ring(person);
    this.finishEvent();
    return true;
  }

  private runTimetabled(): void {
    for (const timetable of this.world.timetables) {
      if (timetable.nextTime !== this.queue.limit) continue;
      timetable.happen();
      break;
    }
    this.finishEvent();
  }

  private enqueue(person: number): void {
    const { agenda, people } = this.world;
    if (people.status.get(person) !== EXPECTED) this.queue.schedule(person, agenda.nextTime(person));
  }
}

compilable({ code: () => [EventLoop], uses: () => [EVENTS_A_SLICE, EXPECTED, NOTHING] });
