// Makes docs/claims.md: the MAFE authors' claims, tested in `senegal` with paired runs. Usage: npm run claims
import { writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { createRunner } from "../dist/experiments/create-runner.js";
import { localExecutor } from "../dist/experiments/local.js";
import { parseMeasure, readMeasure } from "../dist/experiments/measures.js";
import { replicateSeed } from "../dist/experiments/runner.js";
import { Moments } from "../dist/experiments/summary.js";
import { chanceToCross } from "../dist/processes/migration/equations.js";
import { loadScenario } from "../dist/scenario/load.js";

const [SIZE, REPLICATES, END] = [6000, 12, 2030];
const CHANGE = 2000;

const fromThen = (before, after) => `{ ${CHANGE - 1}: ${before}, ${CHANGE}: ${after} }`;
const base = await loadScenario("senegal");
const { enforcement } = base.inputs.migration;
const homeWage = base.inputs.budget.wages.home.mean;
const [chance, lowerChance] = [enforcement, 2 * enforcement].map(chanceToCross);

const VARIANTS = {
  base: [],
  attitudeAlone: ["migration.intention.norm=0", "migration.intention.control=0"],
  tighter: [`migration.enforcement=${fromThen(enforcement, 2 * enforcement)}`],
  believed: [
    `migration.enforcement=${fromThen(enforcement, 2 * enforcement)}`,
    `migration.successProbability=${chance}`,
  ],
  actual: [`migration.successProbability=${fromThen(chance, lowerChance)}`],
  richer: [
    `budget.wages.home.mean={ ${[0, 10, 20, 30].map((years) => `${CHANGE + years}: ${homeWage * 1.03 ** years}`).join(", ")} }`,
  ],
  fewerBirths: ["adjust.fewerBirths={ rate: birth, since: 1985, multiply: 0.7 }"],
};

const executor = localExecutor(availableParallelism());
const runner = createRunner({ executor });
const runs = {};
for (const [name, set] of Object.entries(VARIANTS)) {
  console.error(`Running ${name}…`);
  const scenario = await loadScenario("senegal", { size: SIZE, set: [`end=${END}`, ...set] });
  const trials = Array.from({ length: REPLICATES }, (_, index) => ({ scenario, seed: replicateSeed("claims", index) }));
  runs[name] = [];
  for await (const result of runner.run(trials)) runs[name].push(result);
}
await executor.close();

/** A measure in each replicate of a variant. */
const values = (variant, measure) => runs[variant].map((result) => readMeasure(parseMeasure(measure), result));
const minus = (left, right) => left.map((value, index) => value - right[index]);
/** The paired difference from `senegal` as it is. */
const effect = (variant, measure) => minus(values(variant, measure), values("base", measure));

function estimate(sample) {
  const moments = new Moments();
  for (const value of sample) moments.add(value);
  return moments.estimate();
}

const rate = (years) => `migrations/residents@${years}`;
const sign = (sample) => (estimate(sample).low > 0 ? 1 : estimate(sample).high < 0 ? -1 : 0);

function table(...rows) {
  const lines = rows.map(([label, variant, measure]) => {
    const isRate = measure.includes("/");
    const [scale, digits] = isRate ? [1000, 2] : measure.startsWith("migrations") ? [0.001, 1] : [1, 3];
    const show = (value) => (scale * value).toFixed(digits);
    const { mean, low, high } = estimate(effect(variant, measure));
    const levels = ["base", variant].map((name) => show(estimate(values(name, measure)).mean));
    return `| ${label} | ${levels.join(" | ")} | ${show(mean)} (${show(low)} to ${show(high)}) |`;
  });
  return ["| figure | `senegal` | changed | difference (95% interval) |", "|---|---|---|---|", ...lines].join("\n");
}

/** `tests` are signs: 1 where the runs bear a part of the claim out, -1 where they contradict it, 0 where unclear. */
function verdict(...tests) {
  if (tests.includes(-1)) return "**Our model disagrees.**";
  return tests.includes(0) ? "**Not shown:** the interval includes zero." : "**Our model agrees.**";
}

const attitudeAtOnce = effect("believed", `attitude@${CHANGE}`);
const row = (variant, years) => [`Departures per 1,000, ${years.replace("-", "–")}`, variant, rate(years)];

const page = `# The MAFE authors' claims

\`npm run claims\` makes this page. It tests the four claims that end the slides of Klabunde, Zinn and Leuchter, and the two findings in the abstract of Klabunde, Zinn, Willekens and Leuchter (2017), in [\`senegal\`](senegal.md).

Each variant is ${REPLICATES} runs of ${SIZE.toLocaleString("en")} founders from 1980 to ${END}, paired by seed with \`senegal\` as it is. Departures are successful ones a year, per 1,000 residents. The decision's weights are assumed or fitted, so a verdict is about this model at these values, and not about Senegal.

## Attitude alone overpredicts migration

The weights of norm and control are set to zero, and nothing is fitted again.

${table(row("attitudeAlone", "1990-2029"))}

${verdict(sign(effect("attitudeAlone", rate("1990-2029"))))} Control is never positive, so leaving it out can only raise intention; leaving out the norm lowers it.

## Policy acts through perceived control, without changing attitude

From ${CHANGE} people know that enforcement has doubled, while the true chance of crossing stays as it was.

${table(
  [`Control on 1 January ${CHANGE}`, "believed", `control@${CHANGE}`],
  [`Attitude on 1 January ${CHANGE}`, "believed", `attitude@${CHANGE}`],
  row("believed", "2000-2009"),
  ["Attitude, 2015–2029", "believed", "attitude@2015-2029"],
)}

${verdict(
  -sign(effect("believed", `control@${CHANGE}`)),
  attitudeAtOnce.every((change) => change === 0) ? 1 : -1,
  -sign(effect("believed", rate("2000-2009"))),
)} The first two rows follow from the equations. ${
  sign(effect("believed", "attitude@2015-2029")) === 0
    ? "No later change in attitude exceeds the noise."
    : "Attitude does move later, since the policy changes who has family and links abroad."
}

## Effects come with a delay

Enforcement doubles in ${CHANGE}, both as believed and at the border. The test is whether departures fall further in the second decade than in the first two years.

${table(...["2000-2001", "2002-2004", "2005-2009", "2010-2019", "2020-2029"].map((years) => row("tighter", years)))}

${verdict(sign(minus(effect("tighter", rate("2000-2001")), effect("tighter", rate("2010-2019")))))}

## Beliefs matter more than true probabilities

The same doubling is split in two. Either people believe it and the border is unchanged, or the chance of crossing falls from ${chance.toFixed(2)} to ${lowerChance.toFixed(2)} unannounced, and is learned of only through links' failures. The test is whether the belief lowers departures more.

${table(
  ["Departures per 1,000, 2000–2029: believed only", "believed", rate("2000-2029")],
  ["Departures per 1,000, 2000–2029: true only", "actual", rate("2000-2029")],
)}

${verdict(sign(minus(values("actual", rate("2000-2029")), values("believed", rate("2000-2029")))))} The two changes are equal only in the sense of eq. 10, under which the chance of crossing moves little.

## Faster income growth at home raises emigration in the medium term

Wages at home grow by 3% a year from ${CHANGE}, where \`senegal\` holds them level. The test is the years 5 to 19.

${table(...["2000-2004", "2005-2019", "2020-2029"].map((years) => row("richer", years)))}

${verdict(sign(effect("richer", rate("2005-2019"))))} Higher wages make the cost easier to meet, which raises control; they also lower the value of a higher income, and so attitude. The balance rests on weights that the authors do not print.

## Lower fertility reduces emigration

Birth rates are 30% lower from 1985. The test is the number of departures once the smaller cohorts are adults.

${table(["Departures a year, thousands, 2010–2029", "fewerBirths", "migrations@2010-2029"], row("fewerBirths", "2010-2029"))}

${verdict(-sign(effect("fewerBirths", "migrations@2010-2029")))}
`;
writeFileSync(new URL("../docs/claims.md", import.meta.url), page);
