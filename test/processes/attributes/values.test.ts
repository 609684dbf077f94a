import { expect, test, vi } from "vitest";
import * as program from "../../../src/engine/compiler/program.js";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { HistoryRows } from "../../../src/output/history-rows.js";
import { alike, expectMean, expectShare, groupBy, named, run, THROUGH_QUEUE } from "../../support/lives.js";
import { folderWith, load, refusal, rows } from "../../support/loading.js";

const death = [{ rate: 0.01 }];
const birth = [{ age: "20-39", rate: 0.1 }];
const JOBS = {
  states: { job: ["U", "E"] },
  rates: { death, birth, job: rows("from,to,rate", "U,E,0.2", "E,U,0.1") },
  population: { table: rows("sex,age,count", "female,0-49,60", "male,0-49,60") },
  immigration: rows("sex,age,count", "female,20-29,1"),
  attributes: {
    talent: { start: "gamma(2, 0.5)" },
    pay: { start: "if(job == 'E', talent, 0)", on: { job: "if(to == 'E', lognormal(log(talent), 0.5), 0)" } },
    moves: { start: 0, on: { job: "moves + 1", birth: "moves + 1000", immigration: "-1" } },
  },
};
const MARRIED = {
  states: { marital: ["NM", "M", "D", "W"] },
  marriageMarket: {},
  rates: { death, birth, marital: rows("from,to,age,rate", "NM,M,18+,0.2", "M,D,18+,0.02") },
  population: { table: rows("sex,age,count", "female,0-59,150", "male,0-59,150") },
};

test("`start` reads the states, age and earlier attributes at entry, of founders, immigrants and newborns", async () => {
  const attributes = { ...JOBS.attributes, seen: { start: "age + 1000 * year + pay" } };
  const { people } = await run({ ...JOBS, attributes });
  expect(new Set(people.map(({ born, entered }) => (entered === 2000 ? 0 : born < entered ? 1 : 2))).size).toBe(3);
  for (const { job, talent, pay, seen, born, entered } of people) {
    expect(pay).toBe(job === "E" ? talent : 0);
    expect(seen).toBeCloseTo(entered - born + 1000 * entered + pay, 6);
  }
});

test("each episode has the values that the events up to its start give", async () => {
  const { events, episodes } = await run(JOBS, { episodes: true });
  const byPerson = groupBy(events, ({ person }) => person);
  const step = { job: (moves) => moves + 1, birth: (moves) => moves + 1000, immigration: () => -1 };
  for (const { id, start, job, pay, moves } of episodes) {
    const before = (byPerson.get(id) ?? []).filter(({ time }) => time <= start + 1e-6);
    expect(moves).toBe(before.reduce((value, { event }) => step[event](value), 0));
    expect(pay > 0).toBe(job === "E");
  }
  const followsMove = ({ id, start }) =>
    byPerson.get(id)?.some(({ event, time }) => event === "job" && Math.abs(time - start) < 1e-6);
  const drawn = episodes.filter((episode) => episode.job === "E" && followsMove(episode));
  expect(new Set(drawn.map(({ pay }) => pay)).size).toBe(drawn.length);
  expectMean(
    drawn.map(({ pay, talent }) => Math.log(pay / talent)),
    0,
  );
});

test("a rate follows an attribute that an event changes", async () => {
  const keys = {
    end: 2010,
    states: { job: ["U", "E"] },
    atAge: [{ dimension: "job", age: 4, to: "E" }],
    attributes: { risk: { start: 0.02, on: { job: "risk * 10" } } },
    rates: { death: [{ rate: "risk" }] },
    population: { cohort: { size: 4000 } },
  };
  for (const options of [{}, THROUGH_QUEUE]) {
    expectShare(named((await run(keys, options)).events, "death").length, 4000, -Math.expm1(-0.08 - 1.2));
  }
});

test("`on` sees the detail of a change, and an event of a user's process", async () => {
  const lottery = {
    name: "lottery",
    setUp: (world) => void world.clock({ name: "win", rate: 0.2 }, world.event("win", "small")),
  };
  const attributes = {
    score: {
      start: 0,
      on: { marital: "score + (detail == 'wedding' and from == 'NM')", win: "score + 10 * (detail == 'small')" },
    },
  };
  const scenario = await load({ ...MARRIED, end: 2020, attributes }, { processes: [lottery] });
  const { events, episodes } = await everythingOf(scenario, "plain");
  const byPerson = groupBy(events, ({ person }) => person);
  for (const { id, start, score } of episodes) {
    const before = (byPerson.get(id) ?? []).filter(({ time }) => time <= start + 1e-6);
    expect(score).toBe(before.filter(({ from }) => from === "NM").length + 10 * named(before, "win").length);
  }
  expect(episodes.some(({ score }) => score > 10 && score % 10 === 1)).toBe(true);
});

test("`atBirth` reads the mother as she is at the birth, and a father who may be unknown", async () => {
  const attributes = {
    height: { start: "normal(170, 7)", atBirth: "0.5 * mother.height + 0.5 * ifUnknown(father.height, 160)" },
    order: { start: 0, atBirth: "mother.age" },
  };
  const { people } = await run({ ...MARRIED, attributes });
  const born = people.filter(({ born }) => born > 2000);
  expect(new Set(born.map(({ father }) => father === null)).size).toBe(2);
  for (const child of born) {
    const [mother, father] = [child.mother, child.father].map((id) => people[id - 1]);
    expect(child.height).toBe(0.5 * mother.height + 0.5 * (father?.height ?? 160));
    expect(child.order).toBe(child.born - mother.born);
  }
});

test("a founder's `start` sees the states and children that making families gave", async () => {
  const attributes = { wed: { start: "marital == 'M'" }, young: { start: "children" } };
  const { people } = await run({ ...MARRIED, end: 2001, attributes });
  const founders = people.filter(({ entered }) => entered === 2000);
  for (const { person, marital, wed, young } of founders) {
    expect(wed).toBe(Number(marital === "M"));
    expect(young).toBe(founders.filter(({ mother, father }) => mother === person || father === person).length);
  }
});

test("marriage rates can read an attribute, also while the founders are paired", async () => {
  const marital = rows("from,to,age,rate", "NM,M,18+,0.3 * keen");
  const keys = { ...MARRIED, rates: { death, marital }, attributes: { keen: { start: "uniform(0, 1) < 0.5" } } };
  const { people, events } = await run(keys);
  const wed = [
    ...people.filter(({ marital }) => marital === "M"),
    ...named(events, "marital").map(({ person }) => people[person - 1]),
  ];
  expect(wed.length).toBeGreaterThan(50);
  expect(wed.filter(({ keen }) => keen !== 1)).toEqual([]);
});

const ILLNESS = {
  end: 2001,
  states: { health: ["well", "ill"] },
  rates: { death, health: [{ from: "well", to: "ill", rate: "0.02 * risk" }] },
};

test("an imputed past has the value that the person enters with, drawn or given", async () => {
  const attributes = {
    prone: { start: "uniform(0, 1) < 0.5" },
    risk: { start: "2 * prone" },
    unseen: { start: "log(age)" },
  };
  const population = { people: rows("sex,age,risk", "female,30,", "male,30,5"), size: 6000 };
  const { people } = await run({ ...ILLNESS, attributes, population });
  const byRisk = groupBy(people, ({ risk }) => risk);
  expect([...byRisk.keys()].sort()).toEqual([0, 2, 5]);
  for (const [risk, alike] of byRisk) {
    expectShare(alike.filter(({ health }) => health === "ill").length, alike.length, -Math.expm1(-0.6 * risk));
  }
});

test("lists of people and of immigrants give attributes, and an empty cell takes `start`", async () => {
  const path = folderWith({
    "people.csv": "Sex;Age;Pay;dob_\nF;30;1200,5;\nM;30;;\nM;40;NA;\nF;40;-1e-9;\n",
    "immigrants.csv": "sex,age,entered,pay\nfemale,20,2003,8\n",
  });
  const keys = { population: { people: path("people.csv") }, immigration: path("immigrants.csv"), rates: { death } };
  const { people } = await run({ ...keys, attributes: { pay: { start: 7 } } });
  expect(people.map(({ pay }) => pay)).toEqual([1200.5, 7, 7, -1e-9, 8]);
});

test("tables of counts give attributes, whatever the order of their rows", async () => {
  const lines = ["female,20-29,1,100", "female,20-29,2.5,100", "female,20-29,,50"];
  const runOf = (order) => {
    const path = folderWith({ "counts.csv": ["sex,age,risk,count", ...order].join("\n") });
    const keys = { end: 2001, population: { table: path("counts.csv") }, immigration: path("counts.csv") };
    return run({ ...keys, rates: { death }, attributes: { risk: { start: 0 } } });
  };
  const { people } = await runOf(lines);
  expect([0, 1, 2.5].map((value) => people.filter(({ risk }) => risk === value).length)).toEqual([100, 200, 200]);
  expect((await runOf(lines.toReversed())).people).toEqual(people);
});

test("an attribute needs no `start` where everyone has a value", async () => {
  const keys = { population: alike({ age: 25, wealth: 8 }, 20), rates: { death, birth } };
  const { people } = await run({ ...keys, end: 2019, attributes: { wealth: { atBirth: "mother.wealth / 2" } } });
  expect(new Set(people.map(({ wealth, mother }) => `${wealth} ${mother === null}`))).toEqual(
    new Set(["8 true", "4 false"]),
  );
});

test("independent lives have the same values through the queue", async () => {
  const inOrder = ({ episodes }) =>
    episodes.map(({ born, start, talent, pay, moves }) => String([born, start, talent, pay, moves])).sort();
  expect(inOrder(await run(JOBS, { episodes: true, ...THROUGH_QUEUE }))).toEqual(
    inOrder(await run(JOBS, { episodes: true })),
  );
});

async function everythingOf({ inputs, processes }, engine) {
  const kept = new HistoryRows();
  const keep = (batch) => kept.keep(batch);
  await runLifecourse(inputs, { seed: 1, engine, processes, histories: keep, episodes: keep, threads: 1 });
  return Object.fromEntries(kept.names.map((name) => [name, kept.rows(name)]));
}

test.each([
  ["independent", {}],
  ["linked", { talent: { start: "beta(2, 2)", atBirth: "mother.talent * uniform(0.5, 2)" } }],
])("attributes of %s lives are compiled, and give the same values", async (_, more) => {
  const rates = { ...JOBS.rates, job: rows("from,to,rate", "U,E,0.2 * talent", "E,U,0.1 / (1 + pay)") };
  const scenario = await load({ ...JOBS, rates, attributes: { ...JOBS.attributes, ...more } });
  const write = vi.spyOn(program, "writeProgram");
  expect(await everythingOf(scenario, "compiled")).toEqual(await everythingOf(scenario, "plain"));
  const names = write.mock.results.at(-1).value.leftPlain.map((reason) => reason.split(" ")[0]);
  expect(
    names.filter((name) => /^(start|startWithKey|endow|apply|follow|at|gamma|noteEntry|\w+Attributes)$/.test(name)),
  ).toEqual([]);
});

test("communities write each person's attributes", async () => {
  const attributes = { since2000: { start: "born - 2000" } };
  const { people, episodes } = await run({ ...MARRIED, end: 2010, communities: 3, attributes }, { episodes: true });
  expect(people.length).toBeGreaterThan(300);
  for (const { born, since2000 } of [...people, ...episodes]) expect(since2000).toBeCloseTo(born - 2000, 5);
});

test("a value that is not finite stops the run, with the person and the values", async () => {
  const attributes = { ...JOBS.attributes, share: { start: 1, on: { job: "share / (to == 'E')" } } };
  const [{ cause }] = (await refusal(run({ ...JOBS, attributes }))).problems;
  expect(cause).toMatch(
    /^the formula `share \/ \(to == 'E'\)` gave share the value Infinity for person \d+, aged .*, with share = 1, to = 'U'$/,
  );
});
