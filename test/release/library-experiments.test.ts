import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { calibrate, compare, loadScenario, simulate, sweep } from "../../src/index.js";
import { lifecourse } from "../support/cli.js";
import { csvRows, village } from "../support/orphans.js";

const RATE = "processes.orphans.extraRate";

function setUp(more?) {
  const folder = village(more);
  const module = pathToFileURL(join(folder, "orphans.mjs"));
  return {
    folder,
    module,
    load: (options = {}) => loadScenario(join(folder, "village.yaml"), { processes: [module], ...options }),
    /** Runs a command, and gives a check that rows are those of one of its files, which has fewer digits. */
    async command(name, flags) {
      const words = `${name} village.yaml --process orphans.mjs --no-report --threads 1 --out out ${flags}`;
      expect((await lifecourse(words.split(" "), folder)).code).toBe(0);
      const rounded = (rows) =>
        JSON.parse(JSON.stringify(rows), (_, value) => (typeof value === "number" ? expect.closeTo(value, 5) : value));
      return (rows, file) => expect(csvRows(folder, "out", file)).toEqual(rounded(rows));
    },
  };
}

test("compare gives the command's tables", async () => {
  const { load, command } = setUp();
  const found = await compare(await load(), await load({ set: [`${RATE}=0.4`] }), { replicates: 3, threads: 2 });
  const same = await command("compare", `--with ${RATE}=0.4 --replicates 3`);
  same(found.wholeRun, "whole-run.csv");
  same(found.summary, "summary.csv");
  same(found.sides, "sides.csv");
});

test("sweep gives the command's tables, also with a Process object", async () => {
  const { load, command, module } = setUp();
  const scenario = await load({ processes: [(await import(module.href)).default] });
  const found = await sweep(scenario, { vary: [`${RATE}=0.1..0.3:3`], measures: ["orphanDeaths"], replicates: 2 });
  const same = await command("sweep", `--vary ${RATE}=0.1..0.3:3 --measure orphanDeaths --replicates 2`);
  same(found.points, "points.csv");
  same(found.measures, "measures.csv");
});

test("calibrate gives the command's tables, from rows or from a file", async () => {
  const { load, command, folder } = setUp({ "t.csv": "indicator,year,value,tolerance\norphanDeaths,2025-2029,40,3\n" });
  const options = { vary: [`${RATE}=0.1..0.5:3`], method: "grid", replicates: 2, threads: 1 };
  const targets = [{ indicator: "orphanDeaths", year: "2025-2029", value: 40, tolerance: 3 }];
  const found = await calibrate(await load(), { ...options, targets });
  const same = await command("calibrate", `--vary ${RATE}=0.1..0.5:3 --method grid --replicates 2 --targets t.csv`);
  same(found.parameters, "parameters.csv");
  same(found.fit, "fit.csv");
  same(found.points, "points.csv");
  expect(found.set).toEqual([`${RATE}=${found.parameters[0].value}`]);
  expect(await calibrate(await load(), { ...options, targets: join(folder, "t.csv") })).toEqual(found);
});

test("two Process objects of one name are not taken for the same work", async () => {
  const { load } = setUp();
  const counting = (value) => ({
    name: "count",
    setUp(world) {
      const add = world.indicator("value", { as: "mean", of: "flow" });
      world.on("left", (person) => add(person, value));
    },
  });
  const [a, b] = [await load({ processes: [counting(1)] }), await load({ processes: [counting(3)] })];
  const { wholeRun } = await compare(a, b, { replicates: 2, threads: 2 });
  expect(wholeRun.find(({ indicator }) => indicator === "value")).toMatchObject({ a: 1, b: 3 });
});

test("a process given to simulate gets the scenario's settings, and the scenario does not run without it", async () => {
  const scenario = await setUp().load({ processes: [], set: ["processes.probe.b=5"] });
  const seen = [];
  const probe = { name: "probe", settings: { a: 1, b: 2 }, setUp: (_, settings) => void seen.push(settings) };
  await simulate(scenario, { processes: [probe] });
  expect(seen).toEqual([{ a: 1, b: 5 }]);
  await expect(simulate(scenario)).rejects.toThrow('"probe", which is not loaded');
  await expect(compare(scenario, scenario)).rejects.toThrow('"probe", which is not loaded');
  await expect(simulate(scenario, { processes: [{ ...probe, settings: {} }] })).rejects.toThrow("unknown key");
});

test("the experiments check their options, and stop at a signal", async () => {
  const scenario = await setUp().load({ size: 50 });
  await expect(compare(scenario, scenario, { replicates: 1 })).rejects.toThrow("2 or more");
  await expect(compare(scenario, "cohort")).rejects.toThrow("takes a loaded scenario");
  await expect(sweep(scenario, {})).rejects.toThrow('The option "vary" of sweep takes a list');
  await expect(sweep(scenario, { vary: ["end=2025,2026"], seed: 2 })).rejects.toThrow("Give it to loadScenario");
  await expect(sweep(scenario, { vary: ["population.size=10,20"] })).rejects.toThrow("would undo");
  await expect(calibrate(scenario, { vary: ["sexRatio=1..2"] })).rejects.toThrow('"targets"');
  await expect(compare(scenario, scenario, { signal: AbortSignal.abort(new Error("enough")) })).rejects.toThrow(
    "enough",
  );
});
