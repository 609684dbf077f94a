import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { start } from "../support/cli.js";
import { scratchFolder } from "../support/scratch.js";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const MINUTES = 60_000;

// `npm test` and `npx` say where npm's script is, which spares a shell on Windows.
const { npm_execpath: script } = process.env;
const [NPM, ...NPM_WORDS] = script?.endsWith("npm-cli.js") ? [process.execPath, script] : ["npm"];
const CHEAP = ["--prefer-offline", "--no-audit", "--no-fund", "--no-update-notifier"];

// The space and the accent are there to break any path that is not quoted, or not decoded from a URL.
const scratch = mkdtempSync(join(tmpdir(), "lifecourse é "));
const source = join(scratch, "source");
const remove = () => rmSync(scratch, { recursive: true, force: true });

const succeeds = (program, args) => spawnSync(program, args, { cwd: scratch, timeout: MINUTES }).status === 0;
const hasRegistry = succeeds(NPM, [...NPM_WORDS, "view", "seedrandom", "name", "--cache=cache", "--fetch-retries=0"]);
const hasGit = succeeds("git", ["--version"]);
if (!hasRegistry) remove();

async function run(program, args, cwd) {
  const { code, stdout, stderr } = await start(program, args, cwd).ended;
  expect(code, `${args.join(" ")}\n${stdout}\n${stderr}`).toBe(0);
  return stdout + stderr;
}
const npm = (args, cwd) => run(NPM, [...NPM_WORDS, ...CHEAP, ...args], cwd);
const npx = (args, cwd) => npm(["exec", "--no", "--", "lifecourse", ...args], cwd);

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(folder, join(entry.parentPath, entry.name)).replaceAll("\\", "/"));

/** Installs into an empty folder, checks what came, and runs the main job there on two threads. */
async function installAndRun(name, spec, flags = []) {
  const project = join(scratch, name);
  mkdirSync(project);
  // Without it, npm would take a project above the temporary folder for this one.
  await npm(["install", "--prefix", project, ...flags, spec], project);

  const inSource = (folder) => filesIn(join(source, folder)).map((file) => `${folder}/${file}`);
  const code = inSource("src").filter((file) => !file.endsWith(".d.ts"));
  const wanted = [
    ...["LICENSE", "README.md", "package.json", ...inSource("docs"), ...inSource("scenarios")],
    ...inSource("rates").filter((file) => file.endsWith(".csv")),
    ...code.map((file) => file.replace(/^src(.*)ts$/, "dist$1js")),
  ];
  const held = filesIn(join(project, "node_modules/lifecourse"));
  expect(held.filter((file) => !/\.d\.ts$|^node_modules/.test(file)).sort()).toEqual(wanted.sort());

  await npx(["run", "--size", "200", "--replicates", "2", "--threads", "2"], project);
  const result = (file) => readFileSync(join(project, "runs/senegal", file), "utf8");
  expect(JSON.parse(result("run.json"))).toMatchObject({ replicates: 2, scenario: { end: 2050 } });
  expect(result("summary.csv")).toMatch(/^2050,population,all,\d{8}/m);
  expect(result("report.html")).toContain("<svg");
  return project;
}

const PROGRAM = `
import { InputError, loadScenario, type Process, type Results, type Scenario, simulate } from "lifecourse";

const birthdays: Process = {
  name: "birthdays",
  setUp(world) {
    const celebrate = world.event("tenth-birthday");
    const alarm = world.alarm((person) => celebrate(person));
    world.on("entered", (person) => alarm.set(person, world.born(person) + 10));
  },
};
const scenario: Scenario = await loadScenario("cohort", { size: 50, set: ["rates.death=null"] });
// @ts-expect-error What a scenario holds inside is not public.
const hidden = scenario.inputs;
const { events }: Results = await simulate(scenario, { processes: [birthdays], signal: new AbortController().signal });
const refusal = await loadScenario("no such").catch((error: unknown) => error instanceof InputError);
// @ts-expect-error Nor is any file but the index.
const inside = await import("lifecourse/dist/scenario/load.js").catch((error) => error.code);
console.log(events.filter((row) => row.event === "tenth-birthday").length, hidden, refusal, inside);
`;

describe.skipIf(!hasRegistry)("with npm and its registry", () => {
  beforeAll(() => {
    for (const name of readdirSync(ROOT).filter((name) => !/^(\.git|node_modules|dist|runs|test)$/.test(name))) {
      cpSync(join(ROOT, name), join(source, name), { recursive: true });
    }
  });
  afterAll(remove);

  test.skipIf(!hasGit)("an install from a git URL runs the main job", { timeout: 10 * MINUTES }, async () => {
    const settings = ["user.name=test", "user.email=test@example.invalid", "commit.gpgsign=false"];
    for (const args of [["init"], ["add", "."], ["commit", "--no-verify", "--message=Copy"]]) {
      await run("git", [...settings.flatMap((setting) => ["-c", setting]), ...args], source);
    }
    await installAndRun("from git", `git+${pathToFileURL(source)}`);
  });

  test("a package is built once and afresh, runs the main job with no install script, and has types", {
    timeout: 10 * MINUTES,
  }, async () => {
    // A link for each package, and none for the folder, which an install would empty.
    mkdirSync(join(source, "node_modules"));
    for (const name of readdirSync(join(ROOT, "node_modules")).filter((name) => !name.startsWith("."))) {
      symlinkSync(join(ROOT, "node_modules", name), join(source, "node_modules", name), "junction");
    }
    mkdirSync(join(source, "dist"));
    for (const file of ["node_modules/.package-lock.json", "dist/stale.js", "dist/.built"]) {
      writeFileSync(join(source, file), "");
    }
    const log = await npm(["pack", "--pack-destination", scratch], source);
    expect(log.match(/Compiling|Installing/g)).toEqual(["Compiling"]);
    const tarball = readdirSync(scratch).find((file) => file.endsWith(".tgz"));
    const project = await installAndRun("from a package", join(scratch, tarball), ["--ignore-scripts"]);

    writeFileSync(join(project, "study.mts"), PROGRAM);
    const compilerOptions = {
      ...{ strict: true, skipLibCheck: false, module: "NodeNext", target: "ES2022", lib: ["ES2022"] },
      ...{ types: ["node"], typeRoots: [join(ROOT, "node_modules/@types")] },
    };
    writeFileSync(join(project, "tsconfig.json"), JSON.stringify({ compilerOptions, files: ["study.mts"] }));
    await run(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc")], project);
    const printed = await run(process.execPath, [join(project, "study.mjs")], scratchFolder());
    expect(printed).toBe("50 undefined true ERR_PACKAGE_PATH_NOT_EXPORTED\n");
  });
});

test("the lock file names no registry, so that it installs from the user's own", () => {
  expect(readFileSync(join(ROOT, "package-lock.json"), "utf8")).not.toContain('"resolved"');
});
