import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { lifecourse, MAIN, start } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

// This signals its own process as the first chart is drawn, and prints how many charts were begun.
const INTERRUPT = `
import { HTMLElement } from "${new URL("../../node_modules/linkedom/esm/index.js", import.meta.url)}";
const element = Object.getPrototypeOf(HTMLElement.prototype);
const { setAttribute } = element;
let charts = 0;
element.setAttribute = function (name, value) {
  if (name === "role" && charts++ === 0) process.kill(process.pid, "SIGINT");
  return setAttribute.call(this, name, value);
};
process.on("exit", () => console.log("charts:", charts));
`;

test
  .skipIf(process.platform === "win32")
  .each([
    "run cohort --size 300",
    "run cohort --size 100 --replicates 2",
    "compare cohort maxAge=50 --size 100 --replicates 2",
  ])("Ctrl-C stops the report of `%s` at that chart, and the tables are kept whole", async (line) => {
  const command = [...line.split(" "), "--threads", "1", "--quiet", "--out", "out"];
  const cwd = scratchFolder({ "interrupt.mjs": INTERRUPT });
  expect((await lifecourse(command, cwd)).code).toBe(0);
  const former = contentsOf(join(cwd, "out"));
  expect(former["report.html"].match(/<figure/g).length).toBeGreaterThan(1);

  const { code, stdout, stderr } = await start(process.execPath, ["--import", "./interrupt.mjs", MAIN, ...command], cwd)
    .ended;
  expect(code, stderr).toBe(130);
  expect(stdout).toContain("charts: 1\n");
  expect(stderr).toMatch(/^Stopped\. Any former.*\nThe finished results, without report\.html, are kept in .*out-2\n$/);
  expect(contentsOf(join(cwd, "out"))).toEqual(former);
  const { "report.html": _, ...tables } = former;
  const kept = contentsOf(join(cwd, "out-2"));
  expect(kept).toEqual({ ...tables, "run.json": expect.anything() });
  expect(JSON.parse(kept["run.json"]).files).toEqual(Object.keys(kept).sort());
  expect(readdirSync(cwd).filter((name) => name.startsWith("."))).toEqual([]);
});
