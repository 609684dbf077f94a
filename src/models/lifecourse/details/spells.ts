import { FEMALE, MALE, sexOf } from "../../../engine/dimensions.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import { EXPECTED, People } from "../../../engine/people.js";
import { keyOfSeed } from "../../../engine/random.js";
import { Entry } from "../simulation/entry.js";
import type { Details, EndedRun } from "./ended-run.js";

/** By state, how many people were last seen in it. */
function lastStates({ world: { people, space } }: EndedRun): Float64Array {
  const last = new Float64Array(space.size);
  for (let person = 0; person < people.count; person++) {
    if (people.status.get(person) !== EXPECTED) last[people.state.get(person)]++;
  }
  return last;
}

/** By state, how many independent lives were first seen in it. The tally lacks immigrants' states, so they are made again. */
function firstStates({ plan, inputs, counts, seed }: EndedRun): Float64Array {
  const first = new Float64Array(counts.space.size);
  counts.visit({
    stock(year, _age, state, count) {
      if (year === inputs.start) first[state] += count;
    },
    events(_year, _age, sex, kind, count) {
      if (counts.kinds[kind].isSilent && counts.kinds[kind].event === "newborn") first[sex] += count;
    },
  });
  if (inputs.immigrants.length === 0) return first;
  const entry = new Entry(plan, keyOfSeed(seed));
  const people = new People(counts.space);
  for (let entrant = entry.founders; entrant < entry.count; entrant++) {
    people.clear();
    const person = entry.create(people, entrant);
    first[people.state.get(person)]++;
  }
  return first;
}

/** How the spells in each state ended: in another state, or censored, which is a `to` of null. */
export const spells: Details = (run): ReturnType<Details> => {
  const { counts, holdsEveryone } = run;
  const { space, kinds } = counts;
  if (space.dimensions.length === 1) return {};
  const events = new Float64Array(2 * kinds.length);
  counts.visit({ events: (_year, _age, sex, kind, count) => (events[2 * kind + sex] += count) });
  const people = holdsEveryone ? lastStates(run) : firstStates(run);

  const rows = space.dimensions.flatMap(({ name, values }, dimension) =>
    (dimension === 0 ? [] : [FEMALE, MALE]).flatMap((sex) => {
      const moves = values.map(() => values.map(() => 0));
      const censored = values.map(() => 0);
      for (const [state, count] of people.entries()) {
        if (sexOf(state) === sex) censored[space.value(state, dimension)] += count;
      }
      for (const [kind, words] of kinds.entries()) {
        const [from, to] = [values.indexOf(words.from), values.indexOf(words.to)];
        if (words.event !== (dimension === space.country ? "migration" : name) || from < 0 || to < 0) continue;
        const count = events[2 * kind + sex];
        moves[from][to] += count;
        if (holdsEveryone) continue;
        censored[from] -= count;
        censored[to] += count;
      }
      return values.flatMap((from, at) =>
        [...moves[at], censored[at]].map((count, to) => {
          return { dimension: name, sex: SEX_LABELS[sex], from, to: values[to] ?? null, count };
        }),
      );
    }),
  );
  return { spells: { columns: ["dimension", "sex", "from", "to", "count"], rows } };
};
