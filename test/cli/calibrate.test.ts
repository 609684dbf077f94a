import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const TOWN = `start: 2000
end: 2020
population: { cohort: { size: 4000, female: 0.5 } }
states: { marital: [NM, M] }
rates:
  death: [{ age: 0, rate: 0.02 }]
  marital: [{ from: NM, to: M, rate: 0.05 }]
adjust:
  - { rate: death, multiply: 1 }
  - { rate: marital, multiply: 1 }
  - { rate: death, multiply: 1 }
  - { rate: death, since: 2019.99, multiply: 1 }
`;
const HEAD = "indicator,year,value,tolerance";
const VARY = ["--vary", "adjust.0.multiply=0.5..2.5", "--vary", "adjust.1.multiply=0.2..2"];
const words = (text: string) => text.split(" ");
const text = (...path: string[]) => readFileSync(join(...path), "utf8");
const table = (...path: string[]) => parse(text(...path), { columns: true, cast: true });
const calibrate = (folder: string, ...more: string[]) =>
  lifecourse([...words("calibrate town.yaml --targets targets.csv --out out"), ...more], folder);

/** Targets from a large run on another seed, with mortality at 1.6 and marriage at 0.65. */
async function planted() {
  const folder = scratchFolder({ "town.yaml": TOWN });
  const set = "--set adjust.0.multiply=1.6 --set adjust.1.multiply=0.65 --seed 99 --size 200000";
  await lifecourse(words(`run town.yaml --out truth --events none --no-report ${set}`), folder);
  const rows = table(folder, "truth/indicators.csv").filter(({ sex, year }) => sex === "all" && year < 2020);
  const sum = (name) => rows.reduce((total, row) => total + (row.indicator === name ? row.value : 0), 0);
  const [deaths, marriages] = ["deaths", "marriages"].map((name) => sum(name) / sum("population"));
  const targets = [
    `${HEAD},use,source`,
    `deaths/population,2000-2019,${deaths},${deaths * 0.05},fit,"<b>Planted</b>, 2020"`,
    `marriages/population,2000-2019,${marriages},${marriages * 0.05},,`,
    "population,2010,100,1,hold-out,",
  ];
  writeFileSync(join(folder, "targets.csv"), targets.join("\n"));
  return folder;
}

test("a search recovers planted parameters, ignores a held-out target, and is the same on any threads", async () => {
  const folder = await planted();
  const { code, stderr } = await calibrate(folder, ...VARY, ...words("--threads 1 --set end=2021"));
  expect(code).toBe(0);
  const [death, marriage] = table(folder, "out/parameters.csv");
  // A run has about 1,900 of each event, and the last steps rest on 12 runs: a standard error near 0.8%.
  expect(Math.abs(death.value / 1.6 - 1)).toBeLessThan(0.03);
  expect(Math.abs(marriage.value / 0.65 - 1)).toBeLessThan(0.03);
  expect(stderr).toContain("held-out target population@2010 is missed");
  expect(stderr).not.toMatch(/bound|pin down/);

  const [points, [fit]] = [table(folder, "out/points.csv"), table(folder, "out/fit.csv")];
  const checks = points.filter(({ stage }) => stage === "check");
  expect([points.length, checks.length, points[0]["adjust.0.multiply"]]).toEqual([70, 10, 1]);
  expect(points.filter(({ seed }) => checks.some((check) => check.seed === seed))).toEqual(checks);
  expect(fit).toMatchObject({ met: "yes", source: "<b>Planted</b>, 2020" });
  expect(fit.simulated).toBeCloseTo(checks.reduce((sum, run) => sum + run["deaths/population@2000-2019"], 0) / 10, 12);
  expect(text(folder, "out/report.html")).not.toContain("<b>Planted");

  expect(text(folder, "out/calibrated.yaml")).toContain("extends: ../town.yaml");
  expect((await loadScenario(join(folder, "out/calibrated.yaml"))).settings).toMatchObject({
    end: 2021,
    adjust: [{ multiply: death.value }, { multiply: marriage.value }, {}, {}],
  });
  await calibrate(folder, ...VARY, ...words("--threads 2 --set end=2021 --no-report --out other"));
  expect(text(folder, "other/points.csv")).toBe(text(folder, "out/points.csv"));
}, 90_000);

test("a grid recovers planted parameters to within its spacing", async () => {
  const folder = await planted();
  await calibrate(folder, ...VARY, ...words("--method grid --budget 100 --no-report --threads 1"));
  const [death, marriage] = table(folder, "out/parameters.csv");
  expect([death.value, marriage.value]).toEqual([1.5, 0.65]);
  expect(death.high).toBeGreaterThan(1.6);
}, 60_000);

test("a finer grid gets closer to the planted parameters, and says when it stops short", async () => {
  const folder = await planted();
  const vary = "--vary adjust.0.multiply=0.5..2.5:5 --vary adjust.1.multiply=0.2..2:3";
  const { stderr } = await calibrate(folder, ...words(`${vary} --method grid --refine 6 --threads 1`));
  expect(stderr).toContain("A grid of 5 × 3 points, and one 6 times finer around its best, take at most 83 runs");
  const [death, marriage] = table(folder, "out/parameters.csv");
  // The first grid has only 1.5 and 2, and 0.2 and 1.1.
  expect(Math.abs(death.value - 1.6)).toBeLessThan(0.09);
  expect(marriage).toMatchObject({ value: 0.65, remark: "at an end of the finer grid" });
  expect(stderr).toContain("adjust.1.multiply is at an end of the finer grid, 0.65.");
}, 60_000);

test("a bound, an idle parameter, a combination, a miss and a noisy target are each warned of", async () => {
  const targets = `${HEAD}\npopulation,2015,2500,40\nmarriages/population,2000-2004,0.1,0.004\ndeaths,2000,125,4\n`;
  const folder = scratchFolder({ "town.yaml": TOWN, "targets.csv": targets });
  const more = "--vary adjust.2.multiply=0.5..2.5 --vary adjust.3.multiply=0..2 --no-report --threads 1 --replicates 5";
  const { stderr } = await calibrate(folder, ...VARY, ...words(more));
  expect(stderr).toContain("adjust.1.multiply is on its upper bound, 2.");
  expect(stderr).toContain("do not pin down adjust.3.multiply");
  expect(stderr).toMatch(/adjust.\d.multiply only in combination with adjust.[02].multiply/);
  expect(stderr).toContain("The target marriages/population@2000-2004 is missed");
  expect(stderr).toContain("The target deaths@2000 is too noisy");
}, 60_000);

test.each([
  [`${HEAD}\ndeaths,2001,x,1\ndeaths,2002,1,0\n`, /targets.csv:2: the value "x".*targets.csv:3: the tolerance "0"/s],
  [`${HEAD},uses\ndeaths,2001,1,1,hold-out\n`, /targets.csv:1: unknown column "uses"/],
  [`${HEAD},use\ndeaths,2001,1,1,hold-out\n`, /every target is held out/],
  [`${HEAD}\ndeaths,2001,1,1\ndeths,2001,1,1\n`, /targets.csv:3: the run has no indicator "deths"/],
])(
  "bad targets are refused by file and line: %j",
  async (targets, message) => {
    const folder = scratchFolder({ "town.yaml": TOWN, "targets.csv": targets });
    const { code, stderr } = await calibrate(folder, ...VARY, "--threads", "1");
    expect([code, existsSync(join(folder, "out"))]).toEqual([2, false]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(STACK_TRACE);
  },
  30_000,
);
