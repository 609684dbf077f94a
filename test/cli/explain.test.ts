import { appendFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, describe, expect, test } from "vitest";
import { isoDate } from "../../src/engine/time.js";
import { runLifecourse } from "../../src/models/lifecourse/run.js";
import { writeRun } from "../../src/output/write-run.js";
import { loadScenario } from "../../src/scenario/load.js";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { explainLife } from "../support/explaining.js";
import { scratchFolder } from "../support/scratch.js";

async function saveRun(name: string, out: string, events: "csv" | "parquet" | "none", options = {}) {
  const scenario = await loadScenario(name, options);
  await writeRun(scenario, (run) => runLifecourse(scenario.inputs, run), { out, events, report: false, command: [] });
  return out;
}
const table = (run: string, name: string): Record<string, string>[] =>
  parse(readFileSync(join(run, `${name}.csv`)), { columns: true });

function editRecord(run: string, changes: object) {
  const file = join(run, "run.json");
  writeFileSync(file, JSON.stringify({ ...JSON.parse(readFileSync(file, "utf8")), ...changes }));
}

describe("a migrant mother's story", async () => {
  const folder = mkdtempSync(join(tmpdir(), "lifecourse-"));
  afterAll(() => rmSync(folder, { recursive: true }));
  const options = { size: 400, seed: "text", set: ["end=2020", "migration.baseline=0.03"] };
  const run = await saveRun("senegal", join(folder, "run"), "csv", options);
  const [events, people] = [table(run, "events"), table(run, "people")];
  const rowsOf = (id: string) => events.filter(({ person }) => person === id);
  // The oldest to leave has had the most time for decisions that changed nothing.
  const departure = ({ person }: Record<string, string>) =>
    Number(rowsOf(person).find(({ event }) => event === "migration")?.age ?? 0);
  const byAge = people.map((one) => ({ one, age: departure(one) })).sort((a, b) => a.age - b.age);
  const person = byAge
    .map(({ one }) => one)
    .findLast(
      ({ person, father }) =>
        father !== "" &&
        ["birth", "stage", "migration", "marital"].every((kind) => rowsOf(person).some(({ event }) => event === kind)),
    ) as Record<string, string>;
  const id = person.person;
  const { lines, warnings } = await explainLife(run, +id, { all: true });
  const on = (time: string) => lines.filter((line) => line.startsWith(isoDate(+time))).join("\n");

  test("has each of her rows in events.csv on its date, and no other stage or birth", () => {
    expect(warnings).toEqual([]);
    for (const { time, event, from, to, other, detail } of rowsOf(id)) {
      if (other) expect(on(time)).toContain(`person ${other}`);
      if (from && event !== "migration-failed")
        expect(on(time)).toContain(`${from} to ${detail === "attempt" ? "the attempt" : to}`);
    }
    const count = (kind: string) => rowsOf(id).filter(({ event }) => event === kind).length;
    expect(lines.filter((line) => line.includes("(stage "))).toHaveLength(count("stage"));
    expect(lines.filter((line) => line.includes("Gives birth"))).toHaveLength(count("birth"));
    const dates = lines.flatMap((line) => /^\d{4}-\d\d-\d\d/.exec(line) ?? []);
    expect(dates).toEqual(dates.toSorted());
  });

  test("names her parents, siblings, husbands and children, and dates their deaths and migrations", () => {
    const spouses = rowsOf(id).map(({ other }) => other);
    const blood = people.filter(
      (one) =>
        one !== person &&
        ([person.mother, person.father].includes(one.person) ||
          [person.mother, id].includes(one.mother) ||
          one.father === person.father),
    );
    const listed = lines.flatMap((line) => /^ {2}[A-Z][\w-]+, person (\d+)/.exec(line)?.[1] ?? []);
    expect(new Set(listed)).toEqual(new Set([...blood.map((one) => one.person), ...spouses.filter(Boolean)]));
    const news = blood
      .flatMap((one) => rowsOf(one.person))
      .filter(
        ({ event, time }) =>
          ["death", "migration"].includes(event) && +time >= +person.entered && +time <= +(person.left || 2020),
      );
    expect(news.length).toBeGreaterThan(0);
    for (const row of news)
      expect(on(row.time)).toContain(
        `person ${row.person}, ${row.event === "death" ? "dies" : row.to === "home" ? "returns home" : "migrates"}`,
      );
  });

  test("gives parts that add up to each intention, and the chance that follows from it", () => {
    const pattern =
      /attitude +(\S+) .*\n +norm +(\S+) +(\d+) of (\d+) .*\n +control +(\S+) .*\n +intention +(\S+) .*advancing ([\d.]+)%/g;
    const decisions = [...lines.join("\n").matchAll(pattern)].map((found) => found.slice(1).map(Number));
    expect(decisions.length).toBeGreaterThan(rowsOf(id).filter(({ event }) => event === "stage").length);
    for (const [attitude, norm, migrants, links, control, intention, chance] of decisions) {
      // Four figures, each rounded to three decimals.
      expect(Math.abs(0.03 + 0.5 * attitude + norm + 0.8 * control - intention)).toBeLessThan(0.0017);
      expect(norm).toBeCloseTo(migrants / links, 2);
      expect(Math.abs(chance - (intention < 0 ? 0 : 100 / (1 + Math.exp(-intention))))).toBeLessThan(0.07);
    }
  });

  test("is the same for a run without events, from another folder, and folding loses no decision", async () => {
    const bare = await saveRun("senegal", join(folder, "bare"), "none", options);
    const told = await lifecourse(["explain", bare, "--person", id, "--all"], scratchFolder());
    expect(told).toEqual({ code: 0, stdout: `${lines.join("\n")}\n`, stderr: "" });
    const weighings = (story: string[]) =>
      [...story.join("\n").matchAll(/Weighs migrating(?: (\d+) times)?/g)].reduce(
        (sum, [, times]) => sum + Number(times ?? 1),
        0,
      );
    const brief = (await explainLife(bare, +id)).lines;
    expect(brief.length).toBeLessThan(lines.length);
    expect(weighings(brief)).toBe(weighings(lines));
  });

  test("of another version's run is replayed if its person-years agree, and otherwise read without reasons", async () => {
    editRecord(run, { version: "0.0.1" });
    expect(await explainLife(run, +id, { all: true })).toEqual({ lines, warnings: [] });
    writeFileSync(join(run, "years-lived.csv"), "as the other version had them\n");
    const read = await explainLife(run, +id);
    expect(read.warnings[0]).toContain("version 0.0.1");
    expect(read.lines[0]).toContain("reasons for migration decisions are missing");
    const undecided = (story: string[]) => story.slice(1).filter((line) => !/^ {21}|\(stage |Weighs/.test(line));
    expect(undecided(read.lines)).toEqual(undecided(lines));
  });
});

async function study(events: "csv" | "parquet" | "none") {
  const odd = "=1+1\u001b[2J\nfarm";
  const scenario = {
    start: 2000,
    end: 2060,
    states: { place: ["town", odd] },
    population: { cohort: { size: 30 } },
    rates: { death: "death.csv", birth: [{ age: "20-29", rate: 0.3 }], place: [{ from: "town", to: odd, rate: 5 }] },
  };
  const cwd = scratchFolder({ "s.json": JSON.stringify(scenario), "death.csv": "age,rate\n0,0.02\n" });
  const run = await saveRun(join(cwd, "s.json"), join(cwd, "run"), events);
  return { cwd, run, before: (await explainLife(run, 35)).lines };
}

test.each(["csv", "parquet"] as const)(
  "after a table changes, the same life is told from the %s files",
  async (format) => {
    const { cwd, run, before } = await study(format);
    writeFileSync(join(cwd, "death.csv"), "age,rate\n0,0.2\n");
    const { lines, warnings } = await explainLife(run, 35);
    expect(warnings[0]).toContain("death.csv has changed");
    expect(lines[0]).toContain("cannot be replayed");
    expect(lines.slice(1)).toEqual(before.slice(1));
  },
);

test("an edited scenario file is named, and the replay stays exact", async () => {
  const { cwd, run, before } = await study("none");
  writeFileSync(join(cwd, "s.json"), "{}");
  expect(await explainLife(run, 35)).toEqual({
    lines: before,
    warnings: [expect.stringContaining("s.json has changed")],
  });
});

test("with a table gone and no events, it names the file and exits with 2", async () => {
  const { cwd } = await study("none");
  rmSync(join(cwd, "death.csv"));
  const { code, stdout, stderr } = await lifecourse(["explain", "run", "--person", "1"], cwd);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain("death.csv is gone");
  expect(stderr).not.toMatch(STACK_TRACE);
});

test("a replay with other counts, or other person-years, is not told", async () => {
  const { run } = await study("none");
  appendFileSync(join(run, "years-lived.csv"), "all,,,1,1,1\n");
  await expect(explainLife(run, 1)).rejects.toThrow("does not give the person-years");
  editRecord(run, { events: 7 });
  await expect(explainLife(run, 1)).rejects.toThrow(/but the run had \d+ people and 7 events/);
});

test("an events file that was cut short is refused", async () => {
  const { run } = await study("csv");
  editRecord(run, { seed: "another" });
  writeFileSync(join(run, "events.csv"), "person,time,age,event,from,to,other,detail\n");
  await expect(explainLife(run, 1)).rejects.toThrow("this has 0 rows, but the run wrote");
});

test("an unknown person, a folder that is no run and a damaged record each get a message", async () => {
  const { cwd, run } = await study("none");
  await expect(explainLife(run, 9999)).rejects.toThrow(/no person 9999\n.*from 1 to \d+/);
  await expect(explainLife(cwd, 1)).rejects.toThrow("this is not a run folder");
  editRecord(run, { inputs: null });
  await expect(explainLife(run, 1)).rejects.toThrow("no usable `inputs`");
});

test("a state's name cannot steer the terminal or start a line", async () => {
  const { cwd } = await study("none");
  const { stdout } = await lifecourse(["explain", "run", "--person", "35"], cwd);
  expect(stdout).toContain("from town to =1+1\uFFFD[2J farm.");
});
