// Builds the released version from this repository's history, as a yardstick for the present one.
import { spawnSync } from "node:child_process";
import { mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { cliOf, node, ROOT } from "./measure.mjs";

const COMMIT = "0d194c2";

/**
 * Returns the release's `root`, and the path of the `senegal` that its `init` writes. Where git or the commit is missing,
 * it returns `{ lacking }`, which says so.
 */
export function buildRelease(folder) {
  // An index of its own leaves the repository's as it is.
  const env = { ...process.env, GIT_INDEX_FILE: join(folder, "index") };
  const git = (...words) => spawnSync("git", words, { cwd: ROOT, env, encoding: "utf8" });
  const read = git("read-tree", COMMIT);
  if (read.error) return { lacking: "no git, to build the release with" };
  if (read.status !== 0) return { lacking: `no commit ${COMMIT}: the release needs a clone with its whole history` };

  const root = join(folder, "release");
  mkdirSync(root);
  const written = git("checkout-index", "--all", `--prefix=${root}/`);
  if (written.status !== 0) throw new Error(`git could not write out the release:\n${written.stderr}`);
  // It has packages that we no longer do, so it installs its own.
  node(join(root, "setup.mjs"));

  const copy = join(folder, "senegal");
  node(cliOf(root), "init", copy, "--from", "senegal");
  const scenario = readdirSync(copy).find((name) => name.endsWith(".yaml"));
  return { root, senegal: join(copy, scenario) };
}
