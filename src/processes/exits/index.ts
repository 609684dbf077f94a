import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Hazard } from "../../engine/hazard.js";
import { AGED_OUT, DEAD, EMIGRATED } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { ProcessDefinition } from "../definition.js";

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

/** Removes people at a rate. */
export function exitAtRate(world: World, name: "death" | "emigration", hazard: Hazard): void {
  const exit = new Exit(world, world.defineEvent(name), name === "death" ? DEAD : EMIGRATED);
  world.clock({ name, hazard, origin: world.people.born, onFire: bound(exit, exit.leave) });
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

compilable({ code: () => [Exit, AgeLimit], uses: () => [AGED_OUT] });
