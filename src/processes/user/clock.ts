import { Hazard } from "../../engine/hazard.js";
import { MultipliedClock } from "../../engine/multiplied-clock.js";
import { ALWAYS } from "../../engine/time.js";
import { tabulate } from "../../rates/rate-grid.js";
import type { ProcessWorld } from "../world.js";
import type { Guard } from "./guard.js";
import type { Clock, ClockOptions, Process } from "./types.js";

/** Assumed: once every half minute. A clock that rang faster, and changed nothing, would keep a run from ending. */
const MAX_RATE = 1e6;

function hazardOf({ name, rate }: ClockOptions, { hazards, inputs, space }: ProcessWorld, guard: Guard): Hazard {
  if (typeof rate === "string") {
    guard.choose(
      "table of rates",
      rate,
      Object.keys(inputs.rates).filter((one) => space.indexOf(one) < 0),
    );
    if (hazards.of(rate).durations.length > 1)
      guard.refuse(`the ${rate} rates have durations, which a clock of yours lacks.`);
    return hazards.of(rate);
  }
  if (typeof rate !== "number" || !(rate >= 0 && rate <= MAX_RATE)) {
    guard.refuse(
      `the clock "${name}" has the rate ${rate}. Give events a person-year, from 0 to 1e6, or a table's name.`,
    );
  }
  const cells = [{ age: ALWAYS, year: ALWAYS, duration: ALWAYS, rate }];
  return new Hazard(tabulate(name, { covariates: [], cases: [{ levels: [], to: 0, cells }] }, [], []));
}

/** A user's clock, whose draws come from the stream of this name. */
export function userClock(
  options: ClockOptions & { readonly stream: string },
  onRing: (person: number) => void,
  process: Process,
  world: ProcessWorld,
  guard: Guard,
): Clock {
  const { name, multiply } = options;
  function factorOf(index: number): number {
    if (multiply === undefined) return 1;
    const factor = guard.call("multiplying", () => multiply(guard.numberOf(index)));
    if (typeof factor === "number" && factor >= 0 && factor <= MAX_RATE) return factor;
    const person = guard.numberOf(index);
    return guard.refuse(
      `\`multiply\` of the clock "${name}" gave ${factor} for person ${person}. Give a number from 0 to 1e6.`,
    );
  }
  const clock = new MultipliedClock(world, {
    name: options.stream,
    hazard: hazardOf(options, world, guard),
    factorOf,
    onFire: (index) => guard.ring(index, onRing),
  });

  if (process.linksLives === false) world.on.entered.listen((index) => clock.start(index), "late");
  else {
    // The clock starts once people have their households, which `multiply` may read.
    world.on.started.listen(() => {
      for (let founder = 0; founder < world.size; founder++) clock.start(founder);
    }, "late");
    world.on.arrived.listen((index) => clock.start(index), "late");
  }

  let hasWarned = false;
  world.on.sampled.listen((index) => {
    if (hasWarned || factorOf(index) === clock.factor.get(index)) return;
    hasWarned = true;
    world.warnings.push(
      `Process "${process.name}": by ${Math.floor(world.now)}, \`multiply\` of the clock "${name}" had changed for person ` +
        `${guard.numberOf(index)}, and the clock went on at the old rate. Call its \`review\` whenever what it reads changes.`,
    );
  });
  return { review: (person) => clock.review(guard.indexOf(person)) };
}
