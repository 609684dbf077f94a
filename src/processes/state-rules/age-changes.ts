import { streamOf, uniform } from "../../engine/random.js";
import type { World } from "../../engine/world.js";
import type { Origins } from "./origins.js";
import { type AgeChange, ageSteps, pick } from "./rules.js";

/** The `detail` of a row in `events` that tells it from a move at a rate. */
export const AT_AGE = "at-age";

/** Changes states at exact ages. Someone who enters past an age has met it in their imputed history. */
export function changeAtAges(world: World, changes: readonly AgeChange[], origins: Origins): void {
  const { people, space } = world;
  const steps = ageSteps(space, changes).map((step) => {
    const { name, values } = space.dimensions[step.dimension];
    const kinds = values.map((): number[] => []);
    for (const [from, to] of step.moves) kinds[from][to] = world.defineChange(step.dimension, from, to, AT_AGE);
    return { ...step, kinds, stream: streamOf(`${name} at age ${step.age}`) };
  });
  const nextStep = people.int();

  function waitFor(person: number, step: number): void {
    nextStep.set(person, step);
    if (step < steps.length) alarm.set(person, people.timeAtAge(person, steps[step].age));
  }

  const alarm = world.alarm((person) => {
    const { dimension, chances, kinds, stream } = steps[nextStep.get(person)];
    const from = people.value(person, dimension);
    const all = chances(people.state.get(person), origins.mother.get(person), origins.father.get(person), world.now);
    const to = pick(all, uniform(people.keyHigh.get(person), people.keyLow.get(person), stream, 0), from);
    waitFor(person, nextStep.get(person) + 1);
    if (to !== from) world.change(person, dimension, to, kinds[from][to]);
  });
  world.on.entered.listen((person) => {
    let step = 0;
    while (step < steps.length && people.timeAtAge(person, steps[step].age) < world.now) step++;
    waitFor(person, step);
  });
}
