import { chmodSync, mkdirSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { describe, expect, test } from "vitest";
import { lifecourse, MAIN, STACK_TRACE, start, startLifecourse } from "../support/cli.js";
import { contentsOf, scratchFolder } from "../support/scratch.js";

const path = (relative: string) => fileURLToPath(new URL(relative, import.meta.url));
const FORMER = { "out/run.json": '{"program":"lifecourse","format":1,"files":["run.json","a.csv"]}', "out/a.csv": "1" };
const FILES = { "s.yaml": "extends: cohort\nend: 2020\npopulation: { cohort: { size: 50 } }\n", ...FORMER };
const FLAGS = ["--out", "out", "--threads", "1", "--quiet"];
const RUN = ["run", "s.yaml", ...FLAGS];
const FULL = 'throw Object.assign(new Error("full"), { code: "ENOSPC", syscall: "write" })';

/** Runs a command whose writes, where `when` holds of the `file`, get half way and then meet `fault`. */
async function withFault(args: string[], when: string, fault: string, files = {}) {
  const preload = `const fs = require("node:fs");
    const write = fs.writeFileSync;
    fs.writeFileSync = (file, content, options) => {
      if (typeof file !== "string" || !(${when})) return write(file, content, options);
      write(file, content.slice(0, content.length / 2), options);
      ${fault};
    };
    require("node:module").syncBuiltinESMExports();`;
  const cwd = scratchFolder({ ...FILES, ...files, "fault.cjs": preload });
  const ended = await start(process.execPath, ["-r", "./fault.cjs", MAIN, ...args], cwd).ended;
  expect(ended.stderr).not.toMatch(STACK_TRACE);
  expect(contentsOf(cwd)).toMatchObject(FORMER);
  return { cwd, ...ended };
}

function wholeRun(folder: string): string[] {
  const { files } = JSON.parse(readFileSync(join(folder, "run.json"), "utf8"));
  expect(readdirSync(folder).sort()).toEqual(files);
  return files;
}

describe.skipIf(process.platform === "win32")("a fault while writing", () => {
  test("that stops the report keeps the finished run beside the former one", async () => {
    const { cwd, code, stderr } = await withFault(RUN, 'file.endsWith("report.html")', FULL);
    expect(code).toBe(1);
    expect(stderr).toMatch(/disk is full.*without report\.html, are kept in .*out-2\n$/s);
    expect(wholeRun(join(cwd, "out-2"))).toEqual(expect.arrayContaining(["events.csv", "indicators.csv"]));
  });

  test("that leaves no room for the tables gives them the histories' room", async () => {
    const when = 'fs.existsSync(require("node:path").join(file, "../events.parquet"))';
    const { cwd, stderr } = await withFault([...RUN, "--no-report", "--events", "parquet"], when, FULL);
    expect(stderr).toMatch(/without events\.parquet, people\.parquet, are kept/);
    expect(wholeRun(join(cwd, "out-2"))).toContain("indicators.csv");
  });

  test("that leaves no room at all leaves nothing behind", async () => {
    const { cwd, code } = await withFault(["expect", "s.yaml", "--out", "out"], "true", FULL);
    expect([code, readdirSync(cwd).sort()]).toEqual([1, ["fault.cjs", "out", "s.yaml"]]);
  });

  test("still shows a fit's estimates", async () => {
    const rows = ["origin", "origin", "abroad"].map(
      (place, person) => `${person},1997,17,male,12,Jalisco,Jalisco\n${person},1998,18,male,12,Jalisco,${place}\n`,
    );
    const files = { "panel.csv": `person,year,age,sex,education,home,place\n${rows.join("")}` };
    const fit = ["fit", path("../../bench/fit-corridor.yaml"), "--panel", "panel.csv", "--vary", "home_bias"];
    const { code, stdout } = await withFault([...fit, "--iterations", "1", ...FLAGS], "true", FULL, files);
    expect([code, stdout]).toEqual([1, expect.stringMatching(/^home_bias +\d/m)]);
  });

  test("by kill -9, in a comparison's last step, loses none of its runs", async () => {
    const compare = ["compare", "s.yaml", "adjust=[{rate: death, multiply: 2}]", "--replicates", "2", "--no-report"];
    const flags = ["--out", "out", "--threads", "1"];
    const kill = 'process.kill(process.pid, "SIGKILL")';
    const { cwd, code } = await withFault([...compare, ...flags], 'file.endsWith(".csv")', kill);
    expect(code).toBe(null);
    // Raising the memory limit must not cost the kept runs either.
    const again = await lifecourse([...compare, ...flags, "--set", "maxMemory=3"], cwd);
    expect(again.stderr).toMatch(/Reused 4 finished runs/);
    expect(readdirSync(cwd).sort()).toEqual(["fault.cjs", "out", "out.kept", "s.yaml"]);
  });

  test("by kill -9 leaves no scenario from init without its tables", async () => {
    const kill = 'process.kill(process.pid, "SIGKILL")';
    const { cwd } = await withFault(["init", "new", "--from", "cohort"], 'file.endsWith(".csv")', kill);
    expect(readdirSync(join(cwd, "new"))).not.toContain("scenario.yaml");
  });

  test("that cuts a table short on standard output is told", async () => {
    const rates = [process.execPath, MAIN, "rates", path("../../rates/cohort-mortality.csv"), "--quiet"];
    const { code, stderr } = await start(
      "sh",
      ["-c", 'ulimit -f 1; exec "$@" > cut.csv', "sh", ...rates],
      scratchFolder(),
    ).ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^Cannot write to standard output/)]);
  });

  test("to both closed pipes costs no run", async () => {
    const cwd = scratchFolder(FILES);
    const { child, ended } = startLifecourse(["run", "s.yaml", "--out", "out", "--no-report"], cwd);
    child.stdout.destroy();
    child.stderr.destroy();
    await ended;
    expect(wholeRun(join(cwd, "out"))).toContain("events.csv");
  });

  test("in a read-only folder is told in plain words", async () => {
    // Root may write anywhere, so it becomes another user when the first folder is made.
    const preload = `const fs = require("node:fs");
      const make = fs.mkdirSync;
      fs.mkdirSync = (...args) => (process.getuid() === 0 && process.setuid(65534), make(...args));
      require("node:module").syncBuiltinESMExports();`;
    const cwd = scratchFolder({ ...FILES, "user.cjs": preload });
    chmodSync(cwd, 0o755);
    mkdirSync(join(cwd, "locked"), { mode: 0o555 });
    const args = ["-r", "./user.cjs", MAIN, ...RUN, "--out", "locked/run"];
    const { code, stderr } = await start(process.execPath, args, cwd).ended;
    expect([code, stderr]).toEqual([1, expect.stringMatching(/^Cannot write locked\/run: permission is denied/)]);
  });
});
