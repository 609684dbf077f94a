import type { Alarm } from "../../engine/agenda.js";
import type { Effect } from "../../engine/clock.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Hazard } from "../../engine/hazard.js";
import { AGED_OUT, DEAD, EMIGRATED } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { ProcessDefinition } from "../definition.js";
import type { ProcessWorld } from "../world.js";

/** One way of leaving observation. */
class Exit {
  constructor(
    private readonly world: World,
    private readonly kind: number,
    private readonly status: number,
  ) {}

  leave(person: number): void {
    this.world.record(person, this.kind);
    this.world.remove(person, this.status);
  }
}

/** Death from one of several causes, which its clock picks as a destination. */
class DeathByCause {
  private readonly kinds: Int32Array;

  constructor(
    private readonly world: World,
    causes: readonly string[],
  ) {
    this.kinds = Int32Array.from(causes, (cause) => world.defineEvent("death", "", "", cause));
  }

  leave(person: number, cause: number): void {
    this.world.record(person, this.kinds[cause]);
    this.world.remove(person, DEAD);
  }
}

/** Removes people at a rate. */
export function exitAtRate(world: ProcessWorld, name: "death" | "emigration", hazard: Hazard): void {
  const { people, space, hazards } = world;
  const { causes, durationIn } = hazards.table(name);
  const exit: { leave: Effect } = causes
    ? new DeathByCause(world, causes)
    : new Exit(world, world.defineEvent(name), name === "death" ? DEAD : EMIGRATED);
  const origin = durationIn === undefined ? people.born : people.since[space.indexOf(durationIn)];
  world.clock({ name, hazard, origin, onFire: bound(exit, exit.leave) });
}

/** Ends observation at an age. It is not a death, and has no row in `events`. */
class AgeLimit {
  private readonly kind: number;
  private readonly alarm: Alarm;

  constructor(
    private readonly world: World,
    private readonly maxAge: number,
  ) {
    this.kind = world.defineCount("max-age");
    this.alarm = world.alarm(bound(this, this.leave));
    world.on.entered.listen(bound(this, this.setAlarm));
  }

  private setAlarm(person: number): void {
    this.alarm.set(person, Math.max(this.world.now, this.world.people.timeAtAge(person, this.maxAge)));
  }

  private leave(person: number): void {
    this.world.count(person, this.kind);
    this.world.remove(person, AGED_OUT);
  }
}

const ageLimit: ProcessDefinition = {
  name: "maxAge",
  linksLives: false,
  after: ["alignment"],
  isOn: ({ inputs }) => inputs.maxAge < Infinity,
  setUp: (world) => void new AgeLimit(world, world.inputs.maxAge),
};

const exit = (name: "death" | "emigration", after: string): ProcessDefinition => ({
  name,
  linksLives: false,
  after: [after],
  isOn: ({ inputs }) => Object.hasOwn(inputs.rates, name),
  setUp: (world) => exitAtRate(world, name, world.hazards.of(name)),
});

export const exits = [ageLimit, exit("death", "maxAge"), exit("emigration", "death")];

compilable({ code: () => [Exit, DeathByCause, AgeLimit], uses: () => [AGED_OUT, DEAD] });
