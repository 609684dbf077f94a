import { EXPECTED } from "./people.js";
import { EventQueue, NOTHING } from "./queue.js";
import { specialised } from "./specialise.js";
import type { World } from "./world.js";

const EVENTS_A_SLICE = 8192;
/** A year has a bucket for every so many founders, which puts a few dozen events in each. */
const FOUNDERS_A_BUCKET = 64;
const MAX_BUCKETS = 2 ** 20;

/** Brings someone who was expected under observation. */
export interface Reception {
  immigrate(person: number): void;
}

/** Runs everyone's alarms, and the world's timetables, in order of time. */
export class EventLoop {
  /** Runs some of the events due before `limit`, and says whether there may be more. */
  readonly slice: (limit: number) => boolean;
  private readonly queue: EventQueue;

  constructor(
    private readonly world: World,
    private readonly reception: Reception,
  ) {
    const { start, end, size } = world;
    const buckets = Math.min(MAX_BUCKETS, Math.ceil(((end - start) * size) / FOUNDERS_A_BUCKET));
    this.queue = new EventQueue(start, end, buckets, (people) => world.lookAhead.fetch(people));
    this.slice = specialised(this, this.runSlice, size);
  }

  /** Queues the arrival of someone who has not entered yet. */
  expect(person: number): void {
    this.queue.schedule(person, this.world.people.entered.get(person));
  }

  /** Queues the founders, who have entered. From then on the queue follows every change to an alarm. */
  start(founders: number): void {
    for (let founder = 0; founder < founders; founder++) this.enqueue(founder);
    this.world.agenda.tracksChanges = true;
  }

  /** Tells processes whose lives have changed, and queues those people again. */
  finishEvent(): void {
    this.world.settle();
    const { changed } = this.world.agenda;
    for (let index = 0; index < changed.length; index++) this.enqueue(changed.items[index]);
    changed.clear();
  }

  private runSlice(limit: number): boolean {
    const { world, queue } = this;
    const { agenda, people } = world;
    let until = this.nextTimetabled(limit);
    for (let events = 0; events < EVENTS_A_SLICE; events++) {
      const person = queue.pop(until);
      if (person === NOTHING) {
        if (until === limit) return false;
        world.timetables.find(({ nextTime }) => nextTime === until)?.happen();
        this.finishEvent();
        until = this.nextTimetabled(limit);
        continue;
      }
      world.now = queue.time;
      agenda.noteChange(person);
      if (people.status.get(person) === EXPECTED) this.reception.immigrate(person);
      else agenda.ringNext(person, limit);
      this.finishEvent();
    }
    return true;
  }

  private nextTimetabled(limit: number): number {
    return this.world.timetables.reduce((time, { nextTime }) => Math.min(time, nextTime), limit);
  }

  private enqueue(person: number): void {
    const { agenda, people } = this.world;
    if (people.status.get(person) === EXPECTED) return;
    this.queue.schedule(person, agenda.nextTime(person));
  }
}
