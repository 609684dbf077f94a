// Makes a clone ready to run: installs packages and compiles the source, each only when out of date.
// With --rebuild it compiles in any case, so that a package holds nothing but what the source gives.
import { spawnSync } from "node:child_process";
import { chmodSync, existsSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const COMPILER = "node_modules/typescript/bin/tsc";
// A script inherits the settings of the npm that runs it, such as --global or --dry-run, so those are undone here.
const INSTALL = "npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-global --no-dry-run";

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function step(message, command, args, options) {
  console.error(message);
  const { status } = spawnSync(command, args, { stdio: ["ignore", 2, 2], ...options });
  if (status !== 0) process.exit(status ?? 1);
}

// `prepare` mostly follows an install, which must not be done again from inside itself.
const isOutdated =
  process.env.npm_lifecycle_event !== "prepare" &&
  changed("node_modules/.package-lock.json") < changed("package-lock.json");
// On Windows npm is a batch file, which only a shell can start.
if (isOutdated || !existsSync(COMPILER)) step("Installing packages…", INSTALL, [], { shell: true });

// A folder's time changes when a file is taken out of it.
const sources = ["tsconfig.json", "src", ...readdirSync("src", { recursive: true }).map((file) => join("src", file))];
if (process.argv.includes("--rebuild") || sources.some((file) => changed(file) > changed("dist/.built"))) {
  rmSync("dist", { recursive: true, force: true });
  // Types are checked by `npm run typecheck`, which takes several times as long.
  step("Compiling…", process.execPath, [COMPILER, "--noCheck"]);
  // `npm link` marks it as a program only once.
  chmodSync("dist/cli/main.js", 0o755);
  writeFileSync("dist/.built", "");
}
