import { readdirSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";

const folder = new URL("test/", import.meta.url);
const files = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".test.ts"))
  .map((file) => file.replaceAll("\\", "/"));

// Files share a process, which spares each the loading and compiling of the source. A file that mocks, or that
// measures the process's memory, gets its own.
const alone = files.filter((file) => /\bvi\.\w|maxMemory/.test(readFileSync(new URL(file, folder), "utf8")));
const project = (name, isolate, include) => ({
  extends: true,
  test: { name, isolate, include: include.map((file) => `test/${file}`) },
});

export default defineConfig({
  test: {
    projects: [
      project("alone", true, alone),
      project(
        "shared",
        false,
        files.filter((file) => !alone.includes(file)),
      ),
    ],
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
