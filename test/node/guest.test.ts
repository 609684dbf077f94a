import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, describe, expect, test, vi } from "vitest";
import { Pace } from "../../src/models/pace.js";
import { simulate } from "../../src/output/simulate.js";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

afterEach(() => vi.restoreAllMocks());

const compiled = (file) => JSON.stringify(new URL(`../../dist/${file}`, import.meta.url).href);

/** What a program prints, in a process of its own. */
function outputOf(program) {
  const file = join(scratchFolder(), "host.mjs");
  writeFileSync(file, program);
  const { stdout, stderr, status } = spawnSync(process.execPath, [file], { encoding: "utf8" });
  expect(status, stderr).toBe(0);
  return stdout.trim();
}

describe("V8's flags", () => {
  // The tag is a hash of V8's version and flags, and all the threads of a process share it.
  const WATCH = `
    import { cachedDataVersionTag } from "node:v8";
    const before = cachedDataVersionTag();
    process.on("exit", () => console.log(cachedDataVersionTag() === before ? "same flags" : "new flags"));`;

  test("are left alone by a compiled run of the library", () => {
    const program = `${WATCH}
      const { loadScenario, simulate } = await import(${compiled("index.js")});
      await simulate(await loadScenario("cohort", { size: 20_000 }), { events: false });`;
    expect(outputOf(program)).toBe("same flags");
  });

  test("are left alone by the command line", () => {
    const words = [..."run cohort --size 20000 --no-report --out".split(" "), join(scratchFolder(), "out")];
    const program = `${WATCH}
      process.argv.push(...${JSON.stringify(words)});
      await import(${compiled("cli/main.js")});`;
    expect(outputOf(program).split("\n").at(-1)).toBe("same flags");
  });
});

describe("maxMemory", () => {
  const checkAtEveryStep = () => vi.spyOn(Pace.prototype, "isPauseDue", "get").mockReturnValue(true);

  test("leaves out the buffers of the library's host", async () => {
    const hostData = Buffer.alloc(60e6, 1);
    const scenario = await loadScenario("cohort", { size: 5000, set: ["maxMemory=0.05"] });
    checkAtEveryStep();
    const pause = vi.spyOn(Pace.prototype, "pause");
    const { people } = await simulate(scenario, { threads: 1 });
    expect(people).toHaveLength(5000);
    expect(pause.mock.calls.some(([shareDone]) => shareDone < 1)).toBe(true);
    expect(process.memoryUsage.rss()).toBeGreaterThan(hostData.length);
  });

  test("counts the histories that simulate keeps", async () => {
    const scenario = await loadScenario("cohort", { size: 100_000, set: ["maxMemory=0.03"] });
    checkAtEveryStep();
    await expect(simulate(scenario, { threads: 1 })).rejects.toThrow(/passed the limit of 0.03 GB.*maxMemory=1/s);
    await expect(simulate(scenario, { threads: 1, events: false })).resolves.toHaveProperty("indicators");
  });

  test.each([
    ["mexico-circular", []],
    ["ecuador-remittances", []],
    ["mexico-choice", ["ages.last=45"]],
  ])("counts what a run of %s holds", async (name, set) => {
    const scenario = await loadScenario(name, { size: 60, set });
    // The limit is lowered after loading, which would have refused it.
    const tight = { ...scenario, inputs: { ...scenario.inputs, maxMemory: 1e-6 } };
    checkAtEveryStep();
    await expect(simulate(tight, { events: false })).rejects.toThrow(/passed the limit of 0.000001 GB/);
  });

  test.each([
    ["independent lives", "run cohort --size 5000000 --threads 1 --events none"],
    ["linked lives", "run kinship --size 15000 --events none"],
    ["runs on worker threads", "sweep cohort --size 5000000 --threads 2 --replicates 2 --vary end=2090,2100"],
  ])("bounds the whole process of the command line, for %s", async (_, command) => {
    const words = [...command.split(" "), "--set", "maxMemory=0.01"];
    const { code, stderr } = await lifecourse(words, scratchFolder());
    expect(stderr).toMatch(/passed the limit of 0.01 GB/);
    expect(code).toBe(2);
  });
});

test("a run pauses and is held to its memory where there is no process or setImmediate", () => {
  const program = `
    delete globalThis.process;
    delete globalThis.setImmediate;
    const { Pace } = await import(${compiled("models/pace.js")});
    await new Pace({}, {}, () => 2e9).pause(0.5);
    await new Pace({}, { maxMemory: 3 }, () => 2e9).pause(0.5);
    await new Pace({}, { maxMemory: 1 }, () => 2e9).pause(0.5).catch(({ message }) => console.log(message));`;
  expect(outputOf(program)).toMatch(/passed the limit of 1 GB/);
});
