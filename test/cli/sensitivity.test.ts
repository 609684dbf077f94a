import { readFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const TOWN = `start: 2000
end: 2010
population: { cohort: { size: 2000, female: 0.5 } }
states: { marital: [NM, M] }
rates:
  death: [{ age: 0, rate: 0.02 }]
  marital: [{ from: NM, to: M, rate: 0.05 }]
`;
const COMMAND = `sensitivity town.yaml --out out --threads 1 --vary rates.marital.0.rate=0..0.1
  --vary rates.death.0.rate=0.01..0.04 --measure population@2010`.split(/\s+/);

test("Morris finds the effect of mortality on survivors, and none of marriage", async () => {
  const folder = scratchFolder({ "town.yaml": TOWN });
  const { stdout, stderr } = await lifecourse([...COMMAND, "--measure", "population@2000"], folder);
  expect(stderr).toContain("takes 40 runs");
  expect(stderr).toContain("population@2000 is 2000 in every run");
  expect(stdout).toMatch(/rates.death.0.rate .* yes\nrates.marital.0.rate .* no\nseed/);
  const rows = parse(readFileSync(join(folder, "out/sensitivity.csv")), { columns: true, cast: true });
  const [death, marriage] = rows.filter(({ index }) => index === "mu");
  // Survivors are 2000 exp(-10 rate), so a step of 0.02 loses 328 or 297 of them. The mean's standard error is 10.
  expect(Math.abs(death.value + 1.5 * 312.5)).toBeLessThan(35);
  expect(marriage.value).toBe(0);
  expect(readFileSync(join(folder, "out/report.html"), "utf8")).toContain("Size of effect (mu*): population@2010");
}, 60_000);

test("a range that the scenario refuses is reported before any run", async () => {
  const { code, stderr } = await lifecourse(
    [...COMMAND, "--vary", "sexRatio=-1..1"],
    scratchFolder({ "town.yaml": TOWN }),
  );
  expect(code).toBe(2);
  expect(stderr).toContain("--vary sexRatio=-1");
  expect(stderr).not.toContain("takes 50 runs");
}, 30_000);
