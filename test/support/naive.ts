// Slow and plain versions of the network and the budget. They follow a run's moves, and work out the rest afresh.
import { DEAD, NOBODY } from "../../src/engine/people.js";
import { everyone, present, stateOf } from "./linked.js";

/** A number, or the straight line between the two years of a series, with its ends held. */
export function inYear(series, year) {
  if (typeof series === "number") return series;
  const [[first, low], [last, high]] = Object.entries(series).map(([at, value]) => [Number(at), value]);
  return low + (high - low) * Math.min(1, Math.max(0, (Math.floor(year) - first) / (last - first)));
}

const parentsOf = ({ people }, person) =>
  [people.mother.get(person), people.father.get(person)].filter((parent) => parent !== NOBODY);
const areSiblings = (world, one, other) =>
  parentsOf(world, one).some((parent) => parentsOf(world, other).includes(parent));

/** Each person's links, as a set. */
export function naiveNetwork({ world, links: { households, network } }) {
  const links = [];

  function liveNear(one, other) {
    const [mine, theirs] = [households.of.get(one), households.of.get(other)];
    if (households.country.get(mine) !== households.country.get(theirs)) return false;
    const { cells, width, height } = network.grids[households.country.get(mine)];
    const [here, there] = [cells.indexOf(mine), cells.indexOf(theirs)];
    const touch = (a, b, side) => Math.min(Math.abs(a - b), side - Math.abs(a - b)) <= 1;
    const row = (cell) => Math.floor(cell / width);
    return touch(here % width, there % width, width) && touch(row(here), row(there), height);
  }

  function link(person) {
    links[person] ??= new Set();
    for (const other of present(world)) {
      const isKin = parentsOf(world, person).includes(other) || areSiblings(world, person, other);
      if (other === person || !(isKin || liveNear(person, other))) continue;
      links[other] ??= new Set();
      links[person].add(other);
      links[other].add(person);
    }
  }

  world.on.started.listen(() => present(world).forEach(link));
  world.on.arrived.listen(link);
  return links;
}

/** Calls `heard(person, hasFailed)` at each attempt to migrate, which no signal announces. */
export function onAttempt({ links: { migration } }, heard) {
  if (migration === undefined) return;
  const spread = migration.knowledge.spreadAttempt.bind(migration.knowledge);
  migration.knowledge.spreadAttempt = (person, hasFailed) => {
    heard(person, hasFailed);
    spread(person, hasFailed);
  };
}

/** Eq. 5, one day at a time. Wages are random, so they are read from the run. */
export function naiveBudget(simulation, inputs) {
  const { world } = simulation;
  const { households, accounts, network } = simulation.links;
  const { budget, adultAge } = inputs;
  const capital = [];
  const persons = [];
  const members = new Map();
  const cost = (year) => inYear(inputs.migration?.cost ?? 0, year);
  const hair = 2e-10;
  const daysIn = (year) => (Date.UTC(year + 1, 0, 1) - Date.UTC(year, 0, 1)) / 864e5;
  let year = Math.floor(world.start);
  let day = Math.floor((world.start - year + hair) * daysIn(year)) + 1;

  function endDay(midnight) {
    const date = new Date(Date.UTC(year, 0, day)).getUTCDate();
    const endsMonth = new Date(Date.UTC(year, 0, day + 1)).getUTCDate() === 1;
    const [adult, child, abroad, pension] = ["adultConsumption", "childConsumption", "pricesAbroad", "pension"].map(
      (key) => inYear(budget[key], year),
    );
    const hasReached = (one, age) => midnight - one.born > age + hair;
    for (const [household, all] of members) {
      let needs = 0;
      for (const one of all) needs += ((hasReached(one, adultAge) ? adult : child) * (one.isAbroad ? abroad : 1)) / 30;
      capital[household] -= needs;
      if (!endsMonth) continue;
      for (const one of all) {
        capital[household] += one.wage + (hasReached(one, inputs.retirement?.age ?? Infinity) ? pension : 0);
      }
      if (capital[household] > 0) capital[household] *= 1 - budget.surplusSpending;
      else capital[household] += Math.min(-budget.debtCutback * capital[household], needs * date);
      for (const one of all.filter((one) => hasReached(one, adultAge))) {
        one.months++;
        if (capital[household] < cost(year)) one.poorMonths++;
      }
    }
  }

  function catchUp() {
    while (year + day / daysIn(year) <= world.now + hair) {
      endDay(year + day / daysIn(year));
      if (day++ === daysIn(year)) [year, day] = [year + 1, 1];
    }
  }

  function follow() {
    catchUp();
    for (const person of present(world).filter((one) => persons[one])) {
      const one = persons[person];
      one.wage = accounts.wage.get(person);
      one.isAbroad = world.people.country(person) === 1;
      if (one.isAbroad && stateOf(world, person, "employment") === "E") one.wageAbroad = one.wage;
    }
  }

  function heirsOf(person) {
    const living = everyone(world).filter((one) => one !== person && world.people.isPresent(one));
    const ranks = [
      living.filter((one) => parentsOf(world, one).includes(person)),
      living.filter((one) => parentsOf(world, person).includes(one)),
      living.filter((one) => areSiblings(world, person, one)),
    ];
    return ranks.find((rank) => rank.length > 0) ?? [];
  }

  function leave(person, household) {
    const all = members.get(household);
    const share = world.people.status.get(person) === DEAD ? 0 : capital[household] / all.length;
    capital[household] -= share;
    all.splice(all.indexOf(persons[person]), 1);
    if (all.length > 0) return share;
    members.delete(household);
    const heirs = heirsOf(person);
    for (const heir of heirs) capital[households.of.get(heir)] += capital[household] / heirs.length;
    return share;
  }

  households.on.moved.listen((person, from, to) => {
    catchUp();
    persons[person] ??= { born: world.people.born.get(person), months: 0, poorMonths: 0, wageAbroad: 0 };
    const brought = world.age(person) >= adultAge ? budget.startingCapital : 0;
    const carried = from === NOBODY ? brought : leave(person, from);
    if (to !== NOBODY) {
      members.set(to, [...(members.get(to) ?? []), persons[person]]);
      capital[to] = (capital[to] ?? 0) + carried;
    }
    follow();
  });
  onAttempt(simulation, (person) => {
    catchUp();
    capital[households.of.get(person)] -= cost(world.now);
  });
  for (const signal of [world.on.changed, world.on.census, world.on.ended, network?.on.companyChanged]) {
    signal?.listen(follow);
  }
  return {
    persons,
    capitalOf: (person) => capital[households.of.get(person)],
    costRisk: (person) => persons[person].poorMonths / persons[person].months || 0,
  };
}
