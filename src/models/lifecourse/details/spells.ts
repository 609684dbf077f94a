import { sexOf } from "../../../engine/dimensions.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import { EXPECTED, People } from "../../../engine/people.js";
import { keyOfSeed } from "../../../engine/random.js";
import type { ResultTable } from "../../../tables/results.js";
import { Entry } from "../simulation/entry.js";
import type { Details, EndedRun } from "./ended-run.js";

type StateVisitor = (state: number, people: number) => void;

/** Visits the states in which people were last seen. */
function visitLastStates({ world: { people } }: EndedRun, visit: StateVisitor): void {
  for (let person = 0; person < people.count; person++) {
    if (people.status.get(person) !== EXPECTED) visit(people.state.get(person), 1);
  }
}

/**
 * Visits the states in which independent lives were first seen. The tally lacks immigrants' states, so they are made
 * again. It lacks newborns' states too, so they are given the first value of each dimension.
 */
function visitFirstStates({ plan, inputs, counts, seed }: EndedRun, visit: StateVisitor): void {
  counts.visit({
    stock(year, _age, state, count) {
      if (year === inputs.start) visit(state, count);
    },
    events(_year, _age, sex, kind, count) {
      if (counts.kinds[kind].isSilent && counts.kinds[kind].event === "newborn") visit(sex, count);
    },
  });
  if (inputs.immigrants.length === 0) return;
  const entry = new Entry(plan, keyOfSeed(seed));
  const people = new People(counts.space);
  for (let entrant = entry.founders; entrant < entry.count; entrant++) {
    people.clear();
    const person = entry.create(people, entrant);
    visit(people.state.get(person), 1);
  }
}

/** Independent lives leave no trace of the values that `atBirth` gave them, so their censored spells cannot be counted. */
function knowsCensored({ inputs, holdsEveryone }: EndedRun, name: string): boolean {
  return holdsEveryone || !inputs.rates.birth || !inputs.atBirth?.some(({ dimension }) => dimension === name);
}

/**
 * How the spells in each state ended: in another state, or censored, which is a `to` of null. Counts of zero have no
 * row, and nor have the censored spells of a dimension in which they cannot be counted.
 */
export const spells: Details = (run): ReturnType<Details> => {
  const { counts, holdsEveryone } = run;
  const { space, kinds } = counts;
  if (space.dimensions.length === 1) return {};
  /** By twice the kind plus sex. */
  const events = new Map<number, number>();
  counts.visit({
    events: (_year, _age, sex, kind, count) => events.set(2 * kind + sex, (events.get(2 * kind + sex) ?? 0) + count),
  });
  /** By dimension, and then by twice the value's position plus sex. */
  const seen = space.dimensions.map(({ values }) => new Float64Array(2 * values.length));
  (holdsEveryone ? visitLastStates : visitFirstStates)(run, (state, people) => {
    for (let at = 1; at < seen.length; at++) seen[at][2 * space.value(state, at) + sexOf(state)] += people;
  });

  const rows: ResultTable["rows"][number][] = [];
  for (const [position, { name: dimension, values }] of space.dimensions.entries()) {
    if (position === 0) continue;
    const positions = new Map(values.map((value, at) => [value, at]));
    const censored = seen[position];
    /** By the position of the value left, then of the value entered, then sex. */
    const moves = new Map<number, number>();
    for (const [slot, count] of events) {
      const [words, sex] = [kinds[slot >> 1], slot & 1];
      if (words.event !== (position === space.country ? "migration" : dimension)) continue;
      const [from, to] = [positions.get(words.from), positions.get(words.to)];
      if (from === undefined || to === undefined) continue;
      const move = 2 * (from * values.length + to) + sex;
      moves.set(move, (moves.get(move) ?? 0) + count);
      if (holdsEveryone) continue;
      censored[2 * from + sex] -= count;
      censored[2 * to + sex] += count;
    }
    for (const [move, count] of [...moves].sort(([a], [b]) => a - b)) {
      const pair = Math.floor(move / 2);
      const [from, to] = [values[Math.floor(pair / values.length)], values[pair % values.length]];
      rows.push({ dimension, sex: SEX_LABELS[move % 2], from, to, count });
    }
    if (!knowsCensored(run, dimension)) continue;
    for (const [cell, count] of censored.entries()) {
      if (count !== 0) rows.push({ dimension, sex: SEX_LABELS[cell & 1], from: values[cell >> 1], to: null, count });
    }
  }
  return { spells: { columns: ["dimension", "sex", "from", "to", "count"], rows } };
};
