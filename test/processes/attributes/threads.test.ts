import { expect, onTestFinished, test } from "vitest";
import { threadCrew } from "../../../src/models/lifecourse/communities/threads.js";
import { IndependentSimulation } from "../../../src/models/lifecourse/simulation/independent.js";
import { Threads } from "../../../src/models/lifecourse/simulation/threads.js";
import { Plan } from "../../../src/processes/plan.js";
import { load, refusal } from "../../support/loading.js";

const rates = { death: [{ rate: 0.01 }], birth: [{ age: "20-39", rate: 0.1 }] };
const whole = (person) => [
  {
    file: "scenario",
    cause: expect.stringContaining(`gave x the value Infinity for ${person}`),
    fix: expect.any(String),
  },
];

test("a worker thread gives a block the same values as the main one, and sends a formula's failure whole", async () => {
  const population = {
    people: [
      { sex: "female", age: 20 },
      { sex: "male", age: 0 },
    ],
    size: 100,
  };
  const { inputs } = await load({ rates, population, attributes: { x: { start: "gamma(2, 1) / age" } }, end: 2001 });
  const keeps = { histories: true, episodes: true };
  const lives = new IndependentSimulation(new Plan(inputs), 1, keeps);
  const threads = new Threads({ inputs, seed: 1, keeps }, 1, lives.tally);
  onTestFinished(() => threads.close());
  await threads.growTo(1);
  await threads.wait();
  const job = { block: { first: 10, length: 30 } };
  threads.withRoom(9).give(job);
  await threads.wait();
  const here = lives.live(job.block);
  expect([job.lived.people, job.lived.spells]).toEqual([here.people, here.spells]);
  expect(new Set(here.people.attributes[0]).size).toBe(30);

  threads.withRoom(9).give({ block: { first: 60, length: 10 } });
  expect((await refusal(threads.wait())).problems).toEqual(whole("person 61,"));
});

test("so does a community's thread", async () => {
  const attributes = { x: { start: "1 / age", atBirth: "mother.x" } };
  const { inputs } = await load({ rates, population: { cohort: { size: 4000 } }, attributes, communities: 2 });
  const crew = await threadCrew({ inputs, seed: 1 }, 2);
  onTestFinished(() => crew.close());
  const { ended } = crew.start({ index: 1, histories: false, episodes: false, details: false });
  expect((await refusal(ended)).problems).toEqual(whole("person 1 of community 2"));
});
