import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";
import { MODEL_NAMES } from "../../src/models/registry.js";
import { lifecourse } from "../support/cli.js";
import { explainLife } from "../support/explaining.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";
import { STORED, storedCopy } from "./stored.js";

const recordOf = (folder) => JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
const editRecord = (folder, changes) =>
  writeFileSync(join(folder, "run.json"), JSON.stringify({ ...recordOf(folder), ...changes }));

/** A copy whose runs find their inputs, as on the machine that made them. */
function copyAtHome() {
  const cwd = storedCopy();
  const moved = (_, value) =>
    typeof value === "string" && value.startsWith("/study/") ? join(cwd, value.slice(7)) : value;
  for (const name of ["run", "experiment"]) {
    editRecord(join(cwd, name), JSON.parse(readFileSync(join(cwd, name, "run.json"), "utf8"), moved));
  }
  return cwd;
}

describe("format 1", () => {
  test("has a stored scenario for every model, and each loads with no warning, and runs", async () => {
    const models = new Set();
    for (const file of readdirSync(STORED).filter((name) => name.endsWith(".yaml"))) {
      const scenario = await loadScenario(join(STORED, file));
      expect(scenario.warnings, file).toEqual([]);
      const { run, indicators } = await simulate(scenario, { threads: 1 });
      expect(Math.min(run.people, run.events, indicators.length), file).toBeGreaterThan(0);
      models.add(scenario.model);
    }
    expect(models).toEqual(new Set(MODEL_NAMES));
  });

  test("a stored scenario passes check", async () => {
    const { code, stdout } = await lifecourse(["check", "society.yaml"], STORED);
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringContaining("ready to run") });
  });

  test("a stored run tells the life that its files hold, whether or not it can be replayed", async () => {
    const [, person, year] = /^(\d+),(\d{4})\.\d+,[\d.]+,death,/m.exec(
      readFileSync(join(STORED, "run/events.csv"), "utf8"),
    );
    const death = new RegExp(`^.*${year}.* Dies\\b.*$`, "m");
    const told = [];
    for (const cwd of [STORED, copyAtHome()])
      told.push((await explainLife(join(cwd, "run"), +person)).lines.join("\n"));
    expect(told[0]).toContain("Read from the run's files");
    expect(told[1]).toContain(death.exec(told[0])[0]);
  });

  test("a stored run gives estimates of its own deaths", async () => {
    const { stdout } = await lifecourse(["estimate", "run", "--age", "0,150", "--quiet"], STORED);
    const [header, ...rows] = stdout
      .trim()
      .split("\n")
      .map((line) => line.split(","));
    const counted = rows.reduce((sum, row) => sum + Number(row[header.indexOf("occurrences")]), 0);
    const deaths = readFileSync(join(STORED, "run/events.csv"), "utf8").match(/,death,/g).length;
    expect(counted).toBeCloseTo(deaths * recordOf(join(STORED, "run")).weight, 4);
  });

  test.each(["run", "experiment"])("a stored %s is repeated by its command, which replaces it", async (name) => {
    const cwd = copyAtHome();
    const before = recordOf(join(cwd, name));
    expect(await lifecourse(before.command.slice(1), cwd)).toMatchObject({ code: 0 });
    const after = recordOf(join(cwd, name));
    expect(after.seconds).not.toEqual(before.seconds);
    expect(after).toMatchObject({ scenario: before.scenario, inputs: before.inputs });
  });

  test("the scenario in a stored run.json is the one that its files give", async () => {
    const cwd = copyAtHome();
    const recorded = await loadScenario(recordOf(join(cwd, "run")).scenario);
    const [again, original] = [await simulate(recorded), await simulate(await loadScenario(join(cwd, "society.yaml")))];
    expect(again.events).toEqual(original.events);
  });
});

describe("a newer format", () => {
  const NEWER = "format: 2\nmodel: unheard-of\nextends: [several, files]\nnewKey: 1\n";

  test.each(["newer.yaml", "child.yaml"])("is the only complaint about %s", async (file) => {
    const cwd = scratchFolder({ "newer.yaml": NEWER, "child.yaml": "format: 1\nextends: newer.yaml\nnewKey: 2\n" });
    const { problems } = await loadScenario(join(cwd, file)).catch((error) => error);
    const cause = "this scenario has format 2, and this version of lifecourse reads up to format 1";
    expect(problems).toEqual([{ file: join(cwd, "newer.yaml"), line: 1, cause, fix: "Update lifecourse." }]);
  });

  test.each(["explain run --person 1", "estimate run", "run plain.yaml --out run"])(
    "of a run folder stops `%s`, and the folder stays as it was",
    async (command) => {
      const cwd = storedCopy();
      writeFileSync(
        join(cwd, "run/run.json"),
        '{ "program": "lifecourse", "format": 2, "files": { "other": "form" } }',
      );
      const before = contentsOf(cwd);
      const { code, stderr } = await lifecourse(command.split(" "), cwd);
      expect({ code, stderr }).toEqual({
        code: 2,
        stderr: expect.stringMatching(/^.*run: this run folder has format 2, .*\n {2}Fix: Update lifecourse.*\n$/),
      });
      expect(contentsOf(cwd)).toEqual(before);
    },
  );
});
