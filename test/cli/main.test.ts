import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { lifecourse, STACK_TRACE, startLifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

test("--version is the package's, and --help names every command", async () => {
  const { version } = JSON.parse(readFileSync(new URL("../../package.json", import.meta.url), "utf8"));
  expect(await lifecourse(["--version"], scratchFolder())).toEqual({ code: 0, stdout: `${version}\n`, stderr: "" });
  const help = await lifecourse(["--help"], scratchFolder());
  expect(help.code).toBe(0);
  expect(help.stdout.match(/(?<=^ {2}lifecourse )\w+/gm)).toEqual([
    "run",
    "list",
    "init",
    "check",
    "expect",
    "rates",
    "estimate",
    "explain",
    "compare",
    "sweep",
    "sensitivity",
    "calibrate",
    "fit",
    "worker",
  ]);
});

test.each([
  ["", /Name a command/],
  ["chek", /Did you mean check/],
  ["run --sed 1", /Unknown argument: sed/],
  ["run a b", /Unknown argument: b/],
  ["run --size 0", /--size takes a whole number/],
  ["run --size 20.000", /--size takes a whole number/],
  ["run --threads many", /--threads takes a whole number/],
  ["run --events xml", /--events takes csv, parquet or none/],
  ["run --out", /following: out/],
  ["run --no-out", /--out takes a folder/],
  ["check", /argument is missing/],
  ["init", /argument is missing/],
])("`lifecourse %s` exits with 2 and a short message", async (line, message) => {
  const cwd = scratchFolder();
  const { code, stdout, stderr } = await lifecourse(line.split(" ").filter(Boolean), cwd);
  expect(stderr).toMatch(message);
  expect(stderr.trimEnd().split("\n")).toHaveLength(2);
  expect({ code, stdout, files: readdirSync(cwd) }).toEqual({ code: 2, stdout: "", files: [] });
});

test("a closed pipe gets a plain message", async () => {
  const { child, ended } = startLifecourse(["list"], scratchFolder());
  child.stdout.destroy();
  const { code, stderr } = await ended;
  expect(stderr).toMatch(/closed the pipe/);
  expect(stderr).not.toMatch(STACK_TRACE);
  expect(code).toBe(1);
});
