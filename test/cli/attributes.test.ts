import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scanParquet } from "../../src/tables/files/read-parquet.js";
import { lifecourse, STACK_TRACE } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const SCENARIO = `
start: 2000
end: 2030
population: { people: [{ sex: female, age: 25, parity: 1 }, { sex: male, age: 25 }], size: 40 }
parameters: { scale: 1e-12, level: 0.05 }
attributes:
  dose: { start: "scale * uniform(1, 2)" }
rates:
  death: [{ rate: "level * dose / 1e-12" }]
  birth: [{ age: 20-39, rate: 0.1 }]
`;

function csvRows(file) {
  const [header, ...lines] = readFileSync(file, "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return lines.map((cells) => Object.fromEntries(header.map((name, at) => [name, cells[at]])));
}

test("small values survive in CSV and Parquet, and the files are read again by `run`, `estimate` and `explain`", async () => {
  const cwd = scratchFolder({ "a.yaml": SCENARIO });
  const succeed = async (...args) => {
    const { code, stdout, stderr } = await lifecourse(args, cwd);
    expect(code, stderr).toBe(0);
    return stdout;
  };
  await succeed("run", "a.yaml", "--episodes", "--no-report", "--out", "csv");
  await succeed("run", "a.yaml", "--episodes", "--no-report", "--out", "parquet", "--events", "parquet");
  for (const table of ["people", "episodes"]) {
    const written = csvRows(join(cwd, "csv", `${table}.csv`));
    expect(written.filter(({ dose }) => !/^0\.0{11}1\d{9,14}$/.test(dose))).toEqual([]);
    const stored = [];
    await scanParquet(join(cwd, "parquet", `${table}.parquet`), ({ parity, dose }) =>
      stored.push([parity ?? null, dose]),
    );
    expect(stored).toEqual(written.map(({ parity, dose }) => [parity === "" ? null : Number(parity), Number(dose)]));
  }

  const people = csvRows(join(cwd, "csv", "people.csv"));
  expect(await succeed("explain", "csv", "--person", "1")).toContain(
    `parity 1, dose ${Number(Number(people[0].dose).toPrecision(6))}`,
  );
  await succeed("estimate", "csv/episodes.csv");
  const byParity = await lifecourse(["estimate", "csv", "--by", "parity"], cwd);
  expect(byParity.stderr).toContain('death rates cannot be split by "parity"');

  const ignored = ["person", "entered", "left", "reason", "mother", "father", "spouse"].map(
    (name) => `${name}: ignore`,
  );
  const set = [
    `population={ people: { file: csv/people.csv, columns: { ${ignored.join(", ")} } } }`,
    "start=2030",
    "end=2031",
  ];
  await succeed(
    "run",
    "a.yaml",
    ...set.flatMap((one) => ["--set", one]),
    "--seed",
    "2",
    "--no-report",
    "--out",
    "again",
  );
  const carried = (rows) => rows.map(({ parity, dose }) => [parity, dose]);
  expect(carried(csvRows(join(cwd, "again", "people.csv")).slice(0, people.length))).toEqual(carried(people));
});

test("`explain` tells an attribute's new value after a change of state", async () => {
  const keys = `states: { job: [U, E] }\natAge: [{ dimension: job, age: 26, to: E }]\nextends: a.yaml
attributes: { pay: { start: 0, on: { job: "2 * age" } } }\nparameters: { level: 0 }`;
  const cwd = scratchFolder({ "a.yaml": SCENARIO, "b.yaml": keys });
  await lifecourse(["run", "b.yaml", "--no-report", "--out", "run"], cwd);
  const { stdout } = await lifecourse(["explain", "run", "--person", "1"], cwd);
  expect(stdout).toMatch(/, pay 0\n.*from U to E\.\n2001-01-01 +26\.0 +Now has pay 52\.\n/s);
});

test("a sweep reaches a parameter, warns of a misspelt one, and reports a value that is not finite", async () => {
  const cwd = scratchFolder({ "a.yaml": SCENARIO });
  const sweep = (vary, ...more) =>
    lifecourse(
      ["sweep", "a.yaml", "--vary", vary, "--replicates", "2", "--measure", "deaths", "--no-report", ...more],
      cwd,
    );
  expect((await sweep("parameters.level=0,100", "--out", "sweep", "--threads", "1")).code).toBe(0);
  expect(csvRows(join(cwd, "sweep", "measures.csv")).map(({ mean }) => Number(mean))).toEqual([
    0,
    expect.closeTo(2 / 30),
  ]);
  expect((await sweep("parameters.levle=0,1", "--out", "slip", "--threads", "1")).stderr).toContain(
    'Did you mean "level"?',
  );

  const { code, stderr } = await sweep(
    "parameters.level=0,1",
    "--set",
    "attributes.dose.start=log(age - 25)",
    "--threads",
    "2",
  );
  expect(stderr).toContain("the formula `log(age - 25)` gave dose the value -Infinity for");
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(code).toBe(2);
});
