import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

test("list names the shipped scenarios, each with a description", async () => {
  const { code, stdout } = await lifecourse(["list"], scratchFolder());
  expect(code).toBe(0);
  for (const name of ["senegal", "cohort", "kinship"]) expect(stdout).toMatch(new RegExp(`^${name} +\\S`, "m"));
});

test("the command that init says to type next works", async () => {
  const cwd = scratchFolder();
  const { code, stdout } = await lifecourse(["init", "my study"], cwd);
  expect(code).toBe(0);
  const [, scenario] = /lifecourse check ['"](my study.+)['"]/.exec(stdout);
  expect(await lifecourse(["check", scenario], cwd)).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/ready to run/),
  });
});

test("init writes nothing if one of its files is there already, or a file is in the way", async () => {
  const first = scratchFolder();
  await lifecourse(["init", ".", "--from", "cohort"], first);
  const [last] = Object.entries(contentsOf(first)).findLast(([, content]) => content !== null);
  const cwd = scratchFolder({ [join("study", last)]: "mine", file: "mine" });
  const before = contentsOf(cwd);
  for (const dir of ["study", "file"]) {
    const { code, stderr } = await lifecourse(["init", dir, "--from", "cohort"], cwd);
    expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringMatching(/already exists/) });
  }
  expect(contentsOf(cwd)).toEqual(before);
});

test("init from an unknown name exits with 2 and makes no folder", async () => {
  const cwd = scratchFolder();
  expect((await lifecourse(["init", "study", "--from", "senegol"], cwd)).code).toBe(2);
  expect(contentsOf(cwd)).toEqual({});
});
