import type { Alarm } from "../../engine/agenda.js";
import { bound, compilable } from "../../engine/compiler/compilable.js";
import { streamOf, uniform } from "../../engine/random.js";
import type { IntColumn } from "../../engine/records.js";
import type { World } from "../../engine/world.js";
import type { Origins } from "./origins.js";
import { type AgeChange, type AgeStep, ageSteps, type Chances, pick } from "./rules.js";

/** The `detail` of a row in `events` that tells it from a move at a rate. */
export const AT_AGE = "at-age";

/** The change of one dimension at one age. */
class Step {
  readonly age: number;
  private readonly dimension: number;
  private readonly chances: Chances;
  /** By the value left, then the value entered. */
  private readonly kinds: number[][];
  private readonly stream: number;

  constructor(
    private readonly world: World,
    private readonly origins: Origins,
    { dimension, age, chances, moves }: AgeStep,
    /** Its place among the steps. */
    readonly number: number,
  ) {
    const { name, values } = world.space.dimensions[dimension];
    this.age = age;
    this.dimension = dimension;
    this.chances = chances;
    this.kinds = values.map((): number[] => []);
    for (const [from, to] of moves) this.kinds[from][to] = world.defineChange(dimension, from, to, AT_AGE);
    this.stream = streamOf(`${name} at age ${age}`);
  }

  take(person: number): void {
    const { world, origins, dimension } = this;
    const { people } = world;
    const from = people.value(person, dimension);
    const all = this.chances(
      people.state.get(person),
      origins.mother.get(person),
      origins.father.get(person),
      world.now,
    );
    const to = pick(all, uniform(people.keyHigh.get(person), people.keyLow.get(person), this.stream, 0), from);
    if (to !== from) world.change(person, dimension, to, this.kinds[from][to]);
  }
}

/** Changes states at exact ages. Someone who enters past an age has met it in their imputed history. */
export class AgeChanges {
  private readonly steps: readonly Step[];
  private readonly nextStep: IntColumn;
  private readonly alarm: Alarm;

  constructor(
    private readonly world: World,
    changes: readonly AgeChange[],
    origins: Origins,
  ) {
    this.steps = ageSteps(world.space, changes).map((step, number) => new Step(world, origins, step, number));
    this.nextStep = world.people.int();
    this.alarm = world.alarm(bound(this, this.takeStep));
    world.on.entered.listen(bound(this, this.waitForFirst));
  }

  private waitForFirst(person: number): void {
    const { steps, world } = this;
    let step = 0;
    while (step < steps.length && world.people.timeAtAge(person, steps[step].age) < world.now) step++;
    this.waitFor(person, step);
  }

  private waitFor(person: number, step: number): void {
    this.nextStep.set(person, step);
    if (step < this.steps.length) this.alarm.set(person, this.world.people.timeAtAge(person, this.steps[step].age));
  }

  private takeStep(person: number): void {
    const due = this.nextStep.get(person);
    this.waitFor(person, due + 1);
    for (const step of this.steps) if (step.number === due) step.take(person);
  }
}

compilable({ code: () => [Step, AgeChanges], uses: () => [pick, uniform] });
