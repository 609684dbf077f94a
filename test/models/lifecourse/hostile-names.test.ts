import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runLifecourse } from "../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { MAIN, start } from "../../support/cli.js";
import { programsOf } from "../../support/compiled.js";
import { scratchFolder } from "../../support/scratch.js";

// biome-ignore lint/suspicious/noTemplateCurlyInString: It is text that must not be run.
const HOSTILE = ['zq"); process.exit(3); ("', "zq'}]) /* \\", "zq`${globalThis.ran = 1}` </script>"];
const TAME = ["first", "second", "third"];

/** The dimension's name is the same in both, since it names the random stream. */
const scenarioWith = ([first, second, third], size) => ({
  name: first,
  start: 2000,
  end: 2060,
  states: { marital: ["NM", "M", "D", "W"], "zq-eval": [first, second, third] },
  population: { cohort: { size } },
  rates: {
    death: [{ age: 0, rate: 0.01 }],
    birth: [{ age: "20-39", rate: 0.05 }],
    marital: [{ from: "NM", to: "M", age: 18, rate: 0.1 }],
    "zq-eval": [
      { from: first, to: second, rate: 0.1 },
      { from: second, to: third, rate: 0.1 },
      { from: second, to: first, rate: 0.1 },
    ],
  },
  atAge: { [third]: { dimension: "zq-eval", age: 30, from: third, to: first } },
  adjust: { [second]: { rate: "death", where: { "zq-eval": third }, multiply: 2 } },
});

test.each([
  ["independent", {}],
  ["linked", { marriageMarket: { compatibility: { same: { "zq-eval": 1 } } } }],
])("names full of code change nothing in %s lives, and reach no program", async (_, more) => {
  const [hostile, tame] = await Promise.all(
    [HOSTILE, TAME].map((names) => loadScenario({ ...scenarioWith(names, 300), ...more })),
  );
  const run = ({ inputs }, engine) => runLifecourse(inputs, { seed: HOSTILE[0], threads: 1, engine });
  let outcome: Awaited<ReturnType<typeof run>>;
  const programs = await programsOf(async () => {
    outcome = await run(hostile, "compiled");
  });
  expect(programs).toHaveLength(1);
  expect(programs[0]).not.toMatch(/zq|process|globalThis/);
  const renamed = (row) => ({ ...row, "zq-eval": TAME[HOSTILE.indexOf(row["zq-eval"])] });
  expect(outcome.tables.population.rows.map(renamed)).toEqual((await run(tame, "plain")).tables.population.rows);
});

test("a host that forbids making code from strings gets the same files", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, "s.yaml"), JSON.stringify({ ...scenarioWith(HOSTILE, 12_000), marriageMarket: {} }));
  async function filesUnder(flags, out) {
    const words = [...flags, MAIN, "run", "s.yaml", "--out", out];
    const { code, stderr } = await start(process.execPath, words, folder).ended;
    expect(code, stderr).toBe(0);
    const names = readdirSync(join(folder, out));
    expect(names).toContain("report.html");
    return names.filter((name) => name.endsWith(".csv")).map((name) => readFileSync(join(folder, out, name), "utf8"));
  }
  const [allowed, forbidden] = await Promise.all([
    filesUnder([], "allowed"),
    filesUnder(["--disallow-code-generation-from-strings"], "forbidden"),
  ]);
  expect(allowed.length).toBeGreaterThan(4);
  expect(forbidden.join() === allowed.join()).toBe(true);
});
