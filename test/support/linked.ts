import { DEAD } from "../../src/engine/people.js";
import { outcomeOf } from "../../src/models/lifecourse/results/outcome.js";
import { LinkedSimulation } from "../../src/models/lifecourse/simulation/linked.js";
import { HistoryRows } from "../../src/output/history-rows.js";
import { Plan } from "../../src/processes/plan.js";
import { loadScenario } from "../../src/scenario/load.js";
import { sum } from "./lives.js";

export const MARITAL = ["NM", "M", "D", "W"];
export const EMPLOYMENT = ["NE", "E"];

/**
 * Runs a scenario through the queue. `watch(simulation, inputs)` adds listeners, which are called after every process.
 * `script` lists `[time, person, act(simulation, person)]` in time order. People are numbered from 0, in `events` too.
 */
export async function runLinked(keys, { watch = (_society, _inputs) => {}, script = [] } = {}) {
  const { inputs, seed } = await loadScenario({ start: 2000, end: 2010, ...keys });
  const kept = new HistoryRows();
  const options = { seed, histories: (batch) => kept.keep(batch) };
  // A user's process, even an idle one, gives people kin.
  const plan = new Plan(inputs, [{ name: "idle", setUp() {} }]);
  plan.processes.push(scripted(script, () => simulation));
  const simulation = new LinkedSimulation(plan, options);
  const service = (name) => simulation.world.find(name);
  simulation.plan = plan;
  simulation.kin = service("kin");
  simulation.links = {
    households: service("households"),
    network: service("network"),
    accounts: service("budget"),
    migration: service("migration"),
  };
  watch(simulation, inputs);
  await simulation.run();
  const { world, kin, links } = simulation;
  const { rows } = outcomeOf(inputs, world, world.people.count).tables.indicators;
  const events = kept
    .rows("events")
    .map((row) => ({ ...row, person: row.person - 1, other: row.other === null ? null : row.other - 1 }));
  const series = (name, sex = "all") => rows.filter((row) => row.indicator === name && row.sex === sex);
  return {
    ...{ inputs, world, kin, ...links, events, series },
    people: world.people,
    total: (name, sex = "all") => sum(series(name, sex).map(({ value }) => value)),
    valueIn: (year, name, sex = "all") => series(name, sex).find((row) => row.year === year)?.value,
  };
}

function scripted(script, simulation) {
  return {
    name: "script",
    setUp(world) {
      const waiting = [...script];
      const next = (person) => waiting.findIndex((step) => step[1] === person);
      const wait = (person) => alarm.set(person, waiting[next(person)]?.[0] ?? Infinity);
      const alarm = world.alarm((person) => {
        const [[, , act]] = waiting.splice(next(person), 1);
        wait(person);
        act(simulation(), person);
      });
      world.on.entered.listen(wait);
    },
  };
}

/** Acts for a script. A forced change is recorded under the first kind of event, whatever that is. */
export const dies = ({ world }, person) => world.remove(person, DEAD);
export const becomes =
  (name, value) =>
  ({ world }, person) => {
    const dimension = world.space.indexOf(name);
    world.change(person, dimension, world.space.dimensions[dimension].values.indexOf(value), 0);
  };

export const everyone = ({ people }) => Array.from({ length: people.count }, (_, person) => person);
export const present = (world) => everyone(world).filter((person) => world.people.isPresent(person));
export const listed = ({ items, length }) => [...items.subarray(0, length)];

export function stateOf({ people, space }, person, name) {
  const dimension = space.indexOf(name);
  return space.dimensions[dimension].values[people.value(person, dimension)];
}

/** Calls `check` at the start, on each 1 January and at the end. */
export function atEveryCensus(world, check) {
  world.on.census.listen(check);
  world.on.ended.listen(check);
}

export const mean = (values) => sum(values) / values.length;
export const deviation = (values) => Math.sqrt(mean(values.map((value) => value ** 2)) - mean(values) ** 2);

/** How many binomial standard errors an observed share is from `chance`. */
export const errorsFrom = (chance, hits, trials) =>
  Math.abs(hits / trials - chance) / Math.sqrt((chance * (1 - chance)) / trials);
