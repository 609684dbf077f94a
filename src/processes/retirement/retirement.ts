// This file uses only what any user's process can. A copy of it runs with --process, and gives the same events.
import type { Process } from "../user/types.js";

interface Settings {
  readonly age: number;
}

/** Ends employment at a set age. Someone who enters older than that, with a job, retires at once. */
const retirement: Process = {
  name: "retirement",
  settings: { age: 65 },
  linksLives: false,
  actsInHistory: true,
  after: ["birth"],

  // Retirement lasts because no rate leads to a job from that age on.
  adjust: ({ age }: Settings) => [{ rate: "employment", to: "E", where: { age: `${age}+` }, multiply: 0 }],

  setUp(world, { age }: Settings) {
    const [jobless] = world.states("employment");
    const endJob = world.change("employment", jobless, "retirement", "E");
    const record = world.event("retirement");
    const alarm = world.alarm((person) => {
      record(person);
      endJob(person);
    });
    world.on("entered", (person) => {
      const due = world.timeAtAge(person, age);
      if (due >= world.now || world.state(person, "employment") === "E") alarm.set(person, Math.max(due, world.now));
    });
    // The budget pays pensions from this age.
    return { age };
  },
};

export default retirement;
