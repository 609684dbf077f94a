import { mkdirSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inspect } from "node:util";
import { Worker } from "node:worker_threads";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { InputError } from "../../src/tables/problems.js";
import { scratchFolder } from "../support/scratch.js";

/** FUZZ_TIMES=50 FUZZ_SEED=2 npx vitest run test/fuzz tries fifty times as many inputs, and other ones. */
const TIMES = Number(process.env.FUZZ_TIMES ?? 1);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const PATIENCE_SECONDS = 30;
/** Each outcome must have this share of the cases, or the fuzzer has stopped reaching one of them. */
const FLOOR = 0.05;

export type Pick = <Item>(items: readonly Item[]) => Item;

/** Files to write in an empty folder, and whatever else the reader is given. */
export interface Case {
  files?: Record<string, string | Uint8Array>;
  [other: string]: unknown;
}

/** Gives all that the user would see: tables, lines and messages. `path` finds one of the case's files. */
type Reader = (input, path: (name: string) => string) => unknown;

const SLIP = /\bundefined\b|\[object \w+\]|\bNaN\b/;

/** The first number in `value` that is not finite, or text that a bug wrote, with the way to it. */
function slipIn(value: unknown, slip: RegExp): string | undefined {
  if (typeof value === "number") return Number.isFinite(value) ? undefined : `: ${value}`;
  if (typeof value === "string") return slip.test(value) ? `: ${value}` : undefined;
  if (typeof value !== "object" || value === null) return undefined;
  for (const [key, item] of Object.entries(value)) {
    const found = slipIn(item, slip);
    if (found) return `.${key}${found}${typeof item === "number" ? ` in ${inspect(value, { depth: 0 })}` : ""}`;
  }
  return undefined;
}

/** What became of one input. A `fault` is anything but a clean result or a clear refusal. */
export async function attempt(input: Case, read: Reader, folder: string) {
  for (const [name, content] of Object.entries(input.files ?? {})) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  // A message may quote the user's own NaN.
  const slip = /\.nan|NaN/.test(JSON.stringify(input)) ? /\bundefined\b|\[object \w+\]/ : SLIP;
  try {
    const found = slipIn(await read(input, (name) => join(folder, name)), slip);
    return { outcome: "read", fault: found && `result${found}` };
  } catch (error) {
    if (!(error instanceof InputError)) return { outcome: "crashed", fault: String(error?.stack ?? error) };
    const isClear = error.problems.length > 0 && error.problems.every(({ cause }) => cause);
    const found = isClear ? slipIn(error.problems, slip) : ": no cause is given";
    return { outcome: "refused", fault: found && `refusal${found}`, message: error.message };
  }
}

/** A test's time limit cannot end a loop that never yields, so another thread names the input and ends the process. */
function watchdog(): Worker {
  const code = `let timer;
    require("node:worker_threads").parentPort.on("message", (input) => {
      clearTimeout(timer);
      timer = setTimeout(() => {
        require("node:fs").writeSync(2, "This input hangs: " + input + "\\n");
        process.kill(process.pid, "SIGKILL");
      }, ${PATIENCE_SECONDS * 1000});
    });`;
  const worker = new Worker(code, { eval: true });
  onTestFinished(async () => void (await worker.terminate()));
  return worker;
}

const shown = ({ files, ...rest }: Case): string =>
  inspect(rest.edits ? rest : { ...rest, files }, { depth: 6, breakLength: 200, maxStringLength: 2000 }).replace(
    /9{20,}/g,
    "9…9",
  );

/**
 * Tries seeded inputs on a reader. It goes on after a fault, and reports one input for each kind of fault. An input is
 * a few edits from a valid one, so it needs no shrinking; where it lists them as `edits`, its files are not shown.
 */
export function fuzz(what: string, cases: number, make: (pick: Pick) => Case, read: Reader): void {
  test(`${what}: a result or a clear error`, { timeout: 120_000 * TIMES }, async () => {
    const [folder, watch] = [join(scratchFolder(), "case"), watchdog()];
    const counts = { read: 0, refused: 0, crashed: 0 };
    const faults = new Map<string, string>();
    const numRuns = Math.ceil(cases * TIMES);
    for (const draw of fc.sample(fc.gen(), { seed: SEED, numRuns, unbiased: true })) {
      const input = make((items) => items[draw(fc.nat, Math.max(items.length - 1, 0))]);
      watch.postMessage(shown(input));
      rmSync(folder, { recursive: true, force: true });
      const { outcome, fault } = await attempt(input, read, folder);
      counts[outcome]++;
      const kind = fault?.replace(/"[^"]*"|[\d.]+/g, "").slice(0, 70);
      if (!kind || faults.has(kind)) continue;
      faults.set(kind, `${fault.split("\n").slice(0, 4).join("\n")}\nfrom ${shown(input)}`);
      if (process.env.FUZZ_TIMES) process.stderr.write(`${faults.get(kind)}\n`);
    }
    if (process.env.FUZZ_TIMES) process.stderr.write(`${what}, seed ${SEED}: ${inspect(counts)}\n`);
    if (faults.size > 0) expect.fail([...faults.values()].join("\n\n"));
    expect(Math.min(counts.read, counts.refused) / numRuns, inspect(counts)).toBeGreaterThan(FLOOR);
  });
}
