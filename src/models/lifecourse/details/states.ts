import { sexOf } from "../../../engine/dimensions.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import type { Details } from "./ended-run.js";

/**
 * Person-years in the states of each dimension but sex. `states` has every state, in the scenario's order.
 * `states-by-age` has a row only where someone lived, in order of age.
 */
export const states: Details = ({ counts }) => {
  const { space } = counts;
  const dimensions = space.dimensions.slice(1).map(({ name, values }, at) => ({
    name,
    values,
    position: at + 1,
    inAll: new Float64Array(values.length),
    /** By age, and then by twice the value's position plus sex. */
    byAge: [] as Map<number, number>[],
  }));
  counts.visit({
    exposure(_year, age, state, years) {
      for (const { position, inAll, byAge } of dimensions) {
        const value = space.value(state, position);
        const cell = 2 * value + sexOf(state);
        while (byAge.length <= age) byAge.push(new Map());
        byAge[age].set(cell, (byAge[age].get(cell) ?? 0) + years);
        inAll[value] += years;
      }
    },
  });
  const totals = dimensions.flatMap(({ name: dimension, values, inAll }) =>
    values.map((state, value) => ({ dimension, state, years: inAll[value] })),
  );
  const rows = dimensions.flatMap(({ name: dimension, values, byAge }) =>
    byAge.flatMap((cells, age) =>
      [...cells]
        .sort(([a], [b]) => a - b)
        .map(([cell, years]) => ({ dimension, state: values[cell >> 1], sex: SEX_LABELS[cell & 1], age, years })),
    ),
  );
  return {
    states: { columns: ["dimension", "state", "years"], rows: totals },
    "states-by-age": { columns: ["dimension", "state", "sex", "age", "years"], rows },
  };
};
