// Regression tests: they hold seeded results still, and say nothing of whether those are right.
// After a change that is meant to move results, record them again with UPDATE_PINS=1.
import { createHash } from "node:crypto";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { parse, stringify } from "yaml";
import { lifecourse } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const PINS = new URL("../fixtures/pinned.yaml", import.meta.url);
const pinned = parse(readFileSync(PINS, "utf8")) ?? {};
const SHIPPED = readdirSync(new URL("../../scenarios/", import.meta.url)).flatMap(
  (file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? [],
);

function flagsFor(name) {
  if (name.startsWith("mexico-circular")) return [];
  if (name.startsWith("mexico-choice")) return ["--size", "200"];
  if (name.startsWith("ecuador")) return ["--size", "5000"];
  return ["--size", "1500", "--episodes"];
}

afterAll(() => {
  if (process.env.UPDATE_PINS) writeFileSync(PINS, stringify(pinned));
});

test.each(SHIPPED)("%s gives the tables that were recorded, to the byte", async (name) => {
  const folder = scratchFolder();
  const { code, stderr } = await lifecourse(["run", name, ...flagsFor(name), "--no-report", "--out", "run"], folder);
  expect(code, stderr).toBe(0);
  const hashOf = (file) =>
    createHash("sha256")
      .update(readFileSync(join(folder, "run", file)))
      .digest("hex")
      .slice(0, 16);
  const tables = readdirSync(join(folder, "run"), { recursive: true }).filter((file) => file.endsWith(".csv"));
  const hashes = Object.fromEntries(tables.sort().map((file) => [file, hashOf(file)]));
  expect(tables).toContain("indicators.csv");
  if (process.env.UPDATE_PINS) pinned[name] = hashes;
  expect(hashes).toEqual(pinned[name]);
});
