// Chooses the readings and the starting wealth of `ecuador-remittances`, as docs/remittances.md describes.
// Usage, after a build: node bench/remittances-screen.mjs [most starting wealth, 10000]
import { inputsOf } from "../dist/models/remittances/inputs.js";
import { model } from "../dist/models/remittances/run.js";
import { schema } from "../dist/models/remittances/schema.js";

const MAX_WEALTH = Number(process.argv[2] ?? 10000);
const CROSSED = {
  newYorkPay: ["yearly", "comparedMonthly"],
  returnCost: [0, 5000],
  receipts: ["sameStep", "nextStep"],
  ruralRemittance: ["kept", "lost"],
  base: ["current", "none"],
  family: ["share", "ratio"],
  unlimitedJobs: ["open", "neutral"],
  choosing: ["together", "inTurn"],
};
const FLIPPED = {
  ...CROSSED,
  base: ["current", "none", "rural"],
  order: ["algorithm", "equation"],
  incomeDrawn: ["onArrival", "eachStep"],
  noReceiver: ["lost", "kept"],
  shortfall: ["forgiven", "debt"],
  tie: ["stay", "random"],
};
const REQUIRED = ["ruralPopulation", "urbanPopulation", "newYorkPopulation", "newYorkWealth"];
/** These follow from the inputs, or from other figures, whatever the readings. */
const UNSCORED = /Income|Gap|Families/;

async function trial({ returnCost, ...readings }, startingWealth, size, steps, seed = "screen") {
  const inputs = inputsOf(schema.parse({ size, steps, startingWealth, cost: { return: returnCost }, readings }));
  const { published } = await model.run(inputs, { seed, indicatorsOnly: true });
  const scored = published.filter(({ basis, quantity }) => basis === "fitted" && !UNSCORED.test(quantity));
  const ratios = Object.fromEntries(scored.map((one) => [one.quantity, (one.simulated ?? 0) / one.published]));
  // The criterion: the mean absolute log ratio, plus whatever a required figure is off beyond 7%.
  const miss =
    Object.values(ratios).reduce((sum, ratio) => sum + Math.min(2, Math.abs(Math.log(ratio))), 0) / scored.length;
  const excess = REQUIRED.reduce((sum, name) => sum + Math.max(0, Math.abs(ratios[name] - 1) - 0.07), 0);
  return { startingWealth, ratios, miss, criterion: miss + excess };
}

/** Bisects the starting wealth until New York has the paper's population, and keeps the best trial on the way. */
async function bisected(choices, size, steps, halvings) {
  let [low, high, best] = [0, MAX_WEALTH];
  for (let round = 0; round < halvings; round++) {
    const one = await trial(choices, (low + high) / 2, size, steps);
    if (!(best?.criterion <= one.criterion)) best = one;
    if (one.ratios.newYorkPopulation > 1) high = one.startingWealth;
    else low = one.startingWealth;
  }
  return { choices, ...best };
}

const ranked = (fits) => fits.toSorted((a, b) => a.criterion - b.criterion);
function show(label, { criterion, miss, startingWealth, ratios }) {
  const figures = Object.values(ratios).map((ratio) => ratio.toFixed(2));
  console.log(
    `${criterion.toFixed(3)} ${miss.toFixed(3)} ${label} ${Math.round(startingWealth)} | ${figures.join(" ")}`,
  );
}

const FIRST = Object.fromEntries(Object.entries(FLIPPED).map(([name, [choice]]) => [name, choice]));
const combinations = Object.entries(CROSSED).reduce(
  (all, [name, values]) => all.flatMap((one) => values.map((value) => ({ ...one, [name]: value }))),
  [FIRST],
);
const label = (choices) =>
  Object.keys(CROSSED)
    .map((name) => choices[name])
    .join(",");

console.log(
  `1. ${combinations.length} combinations, 2,000 people, 100 steps. Criterion, miss, readings, starting wealth.`,
);
const coarse = [];
for (const choices of combinations) coarse.push(await bisected(choices, 2000, 100, 6));
console.log(`Then ours over the paper's: ${Object.keys(coarse[0].ratios).join(" ")}`);
for (const one of ranked(coarse).slice(0, 12)) show(label(one.choices), one);

console.log("2. The best twelve, 6,000 people, 400 steps.");
const closer = (choices) => bisected(choices, 6000, 400, 7);
const finalists = [];
for (const { choices } of ranked(coarse).slice(0, 12)) finalists.push(await closer(choices));
for (const one of ranked(finalists)) show(label(one.choices), one);

let [best] = ranked(finalists);
for (let isImproving = true; isImproving; ) {
  console.log(`3. One reading changed at a time, from ${JSON.stringify(best.choices)}. A gain must exceed 0.01.`);
  const flips = [];
  for (const [name, values] of Object.entries(FLIPPED)) {
    for (const value of values.filter((one) => one !== best.choices[name])) {
      flips.push(await closer({ ...best.choices, [name]: value }));
      show(`${name}=${value}`, flips.at(-1));
    }
  }
  isImproving = ranked(flips)[0].criterion < best.criterion - 0.01;
  if (isImproving) [best] = ranked(flips);
}

console.log("4. The starting wealth, at full size, by the secant method.");
const full = (wealth) => trial(best.choices, Math.min(MAX_WEALTH, Math.max(0, Math.round(wealth))), 227000, 400);
let [before, latest] = [await full(best.startingWealth), await full(best.startingWealth + 20)];
const gap = ({ ratios }) => ratios.newYorkPopulation - 1;
for (let round = 0; round < 4 && Math.abs(gap(latest)) > 0.005 && gap(latest) !== gap(before); round++) {
  const slope = (gap(latest) - gap(before)) / (latest.startingWealth - before.startingWealth);
  [before, latest] = [latest, await full(latest.startingWealth - gap(latest) / slope)];
}
show(JSON.stringify(best.choices), latest);
