import { afterEach, expect, test, vi } from "vitest";
import { reportFailure } from "../../src/cli/failure.js";
import { createRunner } from "../../src/experiments/create-runner.js";
import { localExecutor } from "../../src/experiments/local.js";
import { briefPlan } from "../../src/models/lifecourse/expect/verify.js";
import { memoryLimit } from "../../src/models/memory.js";
import { HistoryRows } from "../../src/output/history-rows.js";
import { simulate } from "../../src/output/simulate.js";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";
import { cohortWith, LINKED, moves, rate } from "./scenarios.js";

afterEach(() => vi.restoreAllMocks());

test("the default limit is half of a container's memory", () => {
  vi.spyOn(process, "constrainedMemory").mockReturnValue(2e8);
  expect([memoryLimit({}), memoryLimit({ maxMemory: 3 })]).toEqual([1e8, 3e9]);
});

test.each([
  ["senegal", 2e6],
  ["mexico-circular", 60_000, ["grid.forWorkers=60000"]],
  ["ecuador-remittances", 3e7],
])(
  "%s is refused at a size that cannot fit, and loads under the limit that is advised",
  async (name, size, keys = []) => {
    const { message } = await loadScenario(name, { size, set: [...keys, "maxMemory=0.5"] }).catch((error) => error);
    expect(message).toMatch(/^--size \d+: the run needs about [\d.]+ GB of memory, and the limit is 0.5 GB/);
    const raised = await loadScenario(name, { size, set: [...keys, /maxMemory=\d+/.exec(message)[0]] });
    expect(raised.inputs.size).toBe(size);
  },
);

test("independent lives need no memory for their number", async () => {
  expect((await loadScenario("cohort", { size: 1e9, set: ["maxMemory=0.5"] })).inputs.size).toBe(1e9);
});

test.each([
  ["independent", {}],
  ["linked", LINKED],
])("%s lives that explode are stopped at maxPeople", async (_, more) => {
  const scenario = await loadScenario({ ...cohortWith({ birth: rate(50) }), ...more, maxPeople: 3000 });
  await expect(simulate(scenario)).rejects.toThrow(/more than 3,000 people.*raise maxPeople/s);
});

test("households that explode are stopped long before maxPeople", async () => {
  const scenario = await loadScenario({ ...cohortWith({ birth: rate(50) }), ...LINKED });
  await expect(simulate(scenario)).rejects.toThrow(/household has grown past 500 people by 2000/);
});

test.each([
  [60, 2e6],
  [50_000, 5e6],
  [1e6, 2e7],
])("%d founders may grow to %d people by default", async (size, maxPeople) => {
  expect((await loadScenario(cohortWith({}), { size })).inputs).toMatchObject({ maxPeople });
});

const fast = (from: string, to: string, more = {}) => ({ from, to, rate: 1e6, ...more });
const states = (...rows: object[]) => cohortWith({ job: { rows, per: 1 } });
const DOUBLED = [1, 2].map(() => ({ rate: "job", multiply: 100 }));

test.each([
  [/job rates round a → b → a are above 100/, states(fast("a", "b"), fast("b", "a"))],
  [/round a → b → c → a/, states(fast("a", "b"), fast("b", "c"), fast("c", "a"))],
  [/with `adjust`, are above 100/, { ...cohortWith({}), adjust: DOUBLED }],
  [/birth rates are above 100/, cohortWith({ birth: rate(1e6) })],
  [/death rate is above 1,000,000,000/, cohortWith({ death: rate(1e300) })],
  [/immigrants would be more/, { ...cohortWith({}), immigration: [{ sex: "male", age: 20, count: 1e9 }] }],
  [/total for birth would be more/, { ...cohortWith({}), align: [{ rate: "birth", totals: { 2020: 1e15 } }] }],
  [/startingCapital is 1e\+300, which is too large/, { extends: "senegal", budget: { startingCapital: 1e300 } }],
])("%s is told before the run", async (message, scenario) => {
  await expect(loadScenario(scenario)).rejects.toThrow(message);
});

test.each([
  ["lead one way", states(fast("a", "b"), fast("b", "c")), 2],
  ["hold at different ages", states(fast("a", "b", { age: "1-4" }), fast("b", "a", { age: "5-9" })), 2],
  ["start after a wait", states(fast("a", "b"), fast("b", "a", { duration: "12+" })), 5],
])("huge rates that %s are allowed, and give their few events", async (_, given, each) => {
  const { events } = await simulate(await loadScenario({ ...given, rates: { job: given.rates.job } }));
  expect(events.filter(({ event }) => event === "job").length).toBe(60 * each);
});

test("maxRate lets a faster cycle run, at its rate", async () => {
  const given = { ...cohortWith({}), end: 2001, rates: { job: moves(200, 200) }, maxRate: 200 };
  const { run } = await simulate(await loadScenario(given), { events: false });
  expect(Math.abs(run.events - 60 * 200)).toBeLessThan(4 * Math.sqrt(60 * 200));
});

test("a report does not wait for an exact answer that a huge rate makes slow", async () => {
  const planOf = async (first: number) =>
    briefPlan((await loadScenario(cohortWith({ job: moves(first, 0.1) }))).inputs as never);
  expect([await planOf(0.1), await planOf(1e6)].map(Boolean)).toEqual([true, false]);
});

test("rows that would overflow the heap are refused before any is made", () => {
  const kept = new HistoryRows();
  kept.keep({ table: "events", length: 1e12, columns: [{ name: "person", type: "id", values: new Int32Array(1) }] });
  expect(() => kept.rows("events")).toThrow(/`events` need about 20,000 GB.*max-old-space-size/s);
});

test("an experiment of endless runs is refused", () => {
  expect(() => createRunner({ executor: localExecutor(1) }).plan(1e12)).toThrow(/10,000,000 is the most/);
});

test("an allocation that fails gets advice, and no stack trace", () => {
  const write = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  try {
    new Float64Array(2 ** 52);
  } catch (error) {
    reportFailure(error);
  }
  expect(write.mock.calls.join()).toMatch(/^There is not enough memory\.\n {2}Fix: [^\n]*\n$/);
});

test("check reports the limits", async () => {
  const { stdout } = await lifecourse(["check", "senegal", "--size", "50000", "--set", "maxMemory=2"], scratchFolder());
  expect(stdout).toMatch(/Limits:\n.*at most 2 GB \(maxMemory\).*about 0.05 GB.*\n.*5,000,000 \(maxPeople\)/);
});

test("a run of centuries has room by default for modest growth", async () => {
  const { inputs } = await loadScenario({ ...cohortWith({}), start: 2000, end: 2400 }, { size: 20_000 });
  // Deaths of 1.5% a year and growth of 1.1% bring this many into being.
  expect(inputs.maxPeople).toBeGreaterThan(20_000 * (0.026 / 0.011) * Math.exp(0.011 * 400));
});
