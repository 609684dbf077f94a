// Makes a clone ready to run: installs packages and compiles the source, each only when out of date.
import { spawnSync } from "node:child_process";
import { readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

process.chdir(fileURLToPath(new URL(".", import.meta.url)));

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

function step(message, command, options) {
  console.error(message);
  const { status } = spawnSync(command, { stdio: ["ignore", 2, 2], shell: true, ...options });
  if (status !== 0) process.exit(status ?? 1);
}

if (changed("node_modules/.package-lock.json") < changed("package-lock.json")) {
  step("Installing packages…", "npm ci --include=dev --ignore-scripts --no-audit --no-fund");
}

const sources = ["tsconfig.json", ...readdirSync("src", { recursive: true }).map((file) => join("src", file))];
if (sources.some((file) => changed(file) > changed("dist/.built"))) {
  rmSync("dist", { recursive: true, force: true });
  step("Compiling…", "npm run --silent build");
  writeFileSync("dist/.built", "");
}
