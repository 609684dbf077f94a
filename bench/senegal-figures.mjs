// Prints the tables of docs/senegal.md. Usage, after a build: node bench/senegal-figures.mjs [founders] [seed]
import { simulate } from "../dist/output/simulate.js";
import { loadScenario } from "../dist/scenario/load.js";
import { believability } from "./believability.mjs";

const [size, seed] = process.argv.slice(2).map(Number);
const scenario = await loadScenario("senegal", { size, seed });
const { periods, firstYears, migrants } = await believability(simulate, scenario);

const percent = (share) => `${(100 * share).toFixed(0)}%`;
const span = ({ year }) => `${year}–${year + 5}`;
const MEASURES = [
  { key: "tfr", name: "TFR", digits: 2, limit: 0.15 },
  { key: "e0Female", name: "e0, women", digits: 1, limit: 1 },
  { key: "e0Male", name: "e0, men", digits: 1, limit: 1 },
];

function print(header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  console.log([line(header), `|${"---|".repeat(header.length)}`, ...rows.map(line), ""].join("\n"));
}

function against({ value, se, published }, { digits, limit }) {
  const shown = `${value.toFixed(digits)} ± ${se.toFixed(digits)}`;
  return [Math.abs(value - published) > limit ? `**${shown}**` : shown, published.toFixed(digits)];
}

console.log(`${scenario.inputs.size.toLocaleString("en")} founders, seed ${scenario.seed}.\n`);
print(
  ["period", ...MEASURES.flatMap(({ name }) => [name, "UN"])],
  periods.map((period) => [span(period), ...MEASURES.flatMap((one) => against(period[one.key], one))]),
);
print(
  [
    "period",
    "age gap",
    "realised, women / men",
    "migrations",
    "failures",
    "abroad",
    "mean capital",
    "over wages",
    "in debt",
  ],
  periods.map((period) => [
    span(period),
    period.ageGap.toFixed(1),
    period.realised.map(percent).join(" / "),
    period.migrations.toFixed(1),
    period.failures.toFixed(1),
    percent(period.abroad),
    (100 * Math.round(period.meanCapital / 100)).toLocaleString("en"),
    period.capitalOverWages.toFixed(2),
    percent(period.debtShare),
  ]),
);
const { start } = scenario.inputs;
print(
  ["per 1,000 people", ...firstYears[0].yearly.map((_, index) => start + index), span({ year: start + 5 })],
  firstYears.map(({ name, yearly, nextFive }) => [name, ...[...yearly, nextFive].map((rate) => rate.toFixed(1))]),
);
print(["migrants aged", "under 18", "18–34", "35 and over"], [["share", ...Object.values(migrants).map(percent)]]);
