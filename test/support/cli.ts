import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";

export const MAIN = fileURLToPath(new URL("../../dist/cli/main.js", import.meta.url));

/** Starts a program. It is killed if it outlives the test. */
export function start(program: string, args: string[], cwd: string) {
  const child = spawn(program, args, { cwd, stdio: ["ignore", "pipe", "pipe"] });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  return { child, ended: once(child, "close").then(([code]) => ({ code: code as number | null, ...output })) };
}

/** Starts the built command line, for a test that acts while it runs. */
export const startLifecourse = (args: string[], cwd: string) => start(process.execPath, [MAIN, ...args], cwd);

/** Runs the built command line to its end. */
export const lifecourse = (args: string[], cwd: string) => startLifecourse(args, cwd).ended;

export const STACK_TRACE = /^\s+at .*:\d+/m;
