import { execFileSync, spawnSync } from "node:child_process";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

/**
 * Compiles the yardstick NAME.cpp into `folder`. Returns a function from its arguments to what it prints, which has its
 * `seconds`. Without a compiler, the function gives `{ lacking }`, which says so.
 */
export function compileLimit(name, folder) {
  const source = fileURLToPath(new URL(`${name}.cpp`, import.meta.url));
  const program = join(folder, `${name}.exe`);
  for (const compiler of [process.env.CXX, "g++", "clang++", "c++"].filter(Boolean)) {
    const { error, status, stderr } = spawnSync(compiler, ["-O2", "-std=c++17", source, "-o", program]);
    if (status === 0) return (...words) => JSON.parse(execFileSync(program, words.map(String), { encoding: "utf8" }));
    if (!error) console.error(`${compiler} could not compile ${name}.cpp:\n${stderr}`);
  }
  return () => ({ lacking: "no C++ compiler" });
}
