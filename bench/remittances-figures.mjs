// Prints the figures of docs/remittances.md. Usage, after a build: node bench/remittances-figures.mjs [runs] [people]

import { grossOverNet } from "../dist/models/remittances/flows.js";
import { model } from "../dist/models/remittances/run.js";
import { loadScenario } from "../dist/scenario/load.js";

const [runs = 5, size] = process.argv.slice(2).map(Number);
const { inputs } = await loadScenario("ecuador-remittances", { size });
const outcomes = [];
for (let seed = 1; seed <= runs; seed++) outcomes.push(await model.run(inputs, { seed }));

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const over = (figure) => mean(outcomes.map(figure));
const shown = (value) => value.toLocaleString("en", { maximumFractionDigits: Math.abs(value) < 100 ? 1 : 0 });
const print = (label, values) => console.log(`${label}: ${values.map(shown).join("; ")}`);

console.log("| figure | paper | ours | 95% interval | single runs | basis |\n|---|---|---|---|---|---|");
for (const [at, { label, published, basis, se }] of outcomes[0].published.entries()) {
  const values = outcomes.map((one) => one.published[at].simulated);
  const reach = 1.96 * Math.sqrt(over((one) => one.published[at].se ** 2) / runs);
  const span = (low, high) => `${shown(low)} to ${shown(high)}`;
  const interval = se === null ? "" : span(mean(values) - reach, mean(values) + reach);
  const range = span(Math.min(...values), Math.max(...values));
  console.log(`| ${[label, shown(published), shown(mean(values)), interval, range, basis].join(" | ")} |`);
}

const at = (name, step) =>
  over(({ tables }) => tables.indicators.rows.find((row) => row.indicator === name && row.year === step).value);
print(
  "\nUrban % in steps 1 to 7",
  [1, 2, 3, 4, 5, 6, 7].map((step) => (100 * at("inUrban", step)) / inputs.represents),
);
print(
  "In New York after 1, 20, 50, 100 and 400 steps",
  [1, 20, 50, 100, 400].map((step) => at("inNewYork", step)),
);
print("Returns and internal moves in the last step", [at("returns", 399), at("internalMoves", 399)]);
const bySize = (measure, region) =>
  [1, 2, 3, 4, 5, 6, 7, 8].map((size) =>
    over(
      ({ tables }) =>
        tables["family-sizes"].rows.find((row) => row.size === size && row.measure === measure && row.region === region)
          .value,
    ),
  );
print(
  "% in New York, families of 1 to 8",
  bySize("peopleShare", "newYork").map((share) => 100 * share),
);
print(
  "% of wealth in New York",
  bySize("wealthShare", "newYork").map((share) => 100 * share),
);
print("Mean wealth", bySize("meanWealth", "all"));

function medianRatio(some) {
  const flow = (index, name) => mean(some.map(({ tables }) => tables["gross-net"].rows[index][name]));
  const sizes = some[0].tables["gross-net"].rows
    .map((_, index) => Math.abs(grossOverNet(flow(index, "departures"), flow(index, "returns")) ?? Infinity))
    .sort((a, b) => a - b);
  return sizes[sizes.length >> 1];
}
print(
  "Median size of a step's gross over net, from one run and from all",
  [outcomes.slice(0, 1), outcomes].map(medianRatio),
);

for (const change of [-100, 100]) {
  const { published } = await model.run({ ...inputs, startingWealth: inputs.startingWealth + change }, { seed: 1 });
  print(`In New York with startingWealth changed by ${change}`, [
    published.find((one) => one.quantity === "newYorkPopulation").simulated,
  ]);
}
