import { inputsOf } from "../../../src/models/remittances/inputs.js";
import { model } from "../../../src/models/remittances/run.js";
import { schema } from "../../../src/models/remittances/schema.js";

/** Unweighted, unless `represents` is given. */
export const settingsOf = (keys = {}) => schema.parse({ represents: keys.size, ...keys });

export const run = (keys, seed = 1, options = {}) => model.run(inputsOf(settingsOf(keys)), { seed, ...options });

export const series = ({ tables }, name) =>
  tables.indicators.rows.filter(({ indicator }) => indicator === name).map(({ value }) => value);

export const sum = (values) => values.reduce((all, value) => all + value, 0);

export function moments(values) {
  const mean = sum(values) / values.length;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (values.length - 1);
  return { mean, sd: Math.sqrt(variance), se: Math.sqrt(variance / values.length) };
}
