import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const SOURCE = fileURLToPath(new URL("limit.cpp", import.meta.url));

/** Compiles limit.cpp into `folder`. Returns a function from people to `{ events, seconds }`, if there is a compiler. */
export function compileLimit(folder) {
  const program = join(folder, "limit.exe");
  for (const compiler of [process.env.CXX, "g++", "clang++", "c++"].filter(Boolean)) {
    const { error, status, stderr } = spawnSync(compiler, ["-O2", "-std=c++17", SOURCE, "-o", program]);
    if (status === 0) return (people) => JSON.parse(execFileSync(program, [String(people)], { encoding: "utf8" }));
    if (!error) console.error(`${compiler} could not compile limit.cpp:\n${stderr}`);
  }
  return undefined;
}
