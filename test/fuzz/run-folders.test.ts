import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { gunzipSync, gzipSync } from "node:zlib";
import { afterAll, beforeAll, expect, test } from "vitest";
import { loadModel } from "../../src/models/registry.js";
import { KeptRuns } from "../../src/output/kept-runs.js";
import { writeRun } from "../../src/output/write-run.js";
import { loadScenario } from "../../src/scenario/load.js";
import { InputError } from "../../src/tables/problems.js";
import { estimateFrom } from "../support/estimating.js";
import { explainLife } from "../support/explaining.js";
import { refusal } from "../support/loading.js";
import { scratchFolder } from "../support/scratch.js";
import { fuzz } from "./campaign.js";
import { damageBytes, damageKeys, damageTable, upTo } from "./damage.js";
import { SCENARIOS } from "./scenarios.js";

const folder = mkdtempSync(join(tmpdir(), "lifecourse-"));
const runs = {};
afterAll(() => rmSync(folder, { recursive: true }));

beforeAll(async () => {
  const { files, keys } = SCENARIOS.lifecourse;
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  writeFileSync(join(folder, "scenario.yaml"), JSON.stringify(keys.at(-1)));
  const scenario = await loadScenario(join(folder, "scenario.yaml"), { size: 12 });
  const model = await loadModel(scenario.model);
  for (const events of ["csv", "parquet"] as const) {
    const out = join(folder, events);
    await writeRun(scenario, (options) => model.run(scenario.inputs, options), {
      out,
      events,
      report: false,
      command: [],
    });
    const names = ["run.json", `events.${events}`, `people.${events}`];
    runs[events] = Object.fromEntries(names.map((name) => [name, readFileSync(join(out, name))]));
  }
});

/** A run that cannot be replayed is told from its files. */
function damagedRun(pick, part: "record" | "csv" | "parquet") {
  const files = { ...runs[part === "record" ? "csv" : part] };
  const record = JSON.parse(files["run.json"]);
  const edits = [];
  if (part === "record") {
    const { scenario, ...rest } = record;
    const changed = pick([0, 0, 1]) ? damageKeys(record, pick, edits) : { scenario, ...damageKeys(rest, pick, edits) };
    files["run.json"] = pick(upTo(8)) ? JSON.stringify(changed) : damageBytes(JSON.stringify(record), pick, edits);
  } else if (part === "parquet" && pick([false, true])) {
    // Any damage to a Parquet file is refused, so only a damaged record leads on to its rows.
    const { scenario, ...rest } = record;
    files["run.json"] = JSON.stringify({ ...damageKeys(rest, pick, edits), scenario: { ...scenario, rates: "gone" } });
  } else {
    const name = `${pick(["events", "people"])}.${part}`;
    edits.push(name);
    files[name] =
      part === "csv" ? damageTable(String(files[name]), pick, edits) : damageBytes(files[name], pick, edits);
    files["run.json"] = JSON.stringify({ ...record, scenario: { ...record.scenario, rates: "gone" } });
  }
  return { files, edits, person: pick(upTo(12)) + 1, event: pick([undefined, "birth", "marital"]) };
}

for (const part of ["record", "csv", "parquet"] as const) {
  const make = (pick) => damagedRun(pick, part);
  fuzz(`\`explain\`, with a damaged ${part}`, 25, make, ({ person }, path) => explainLife(path("."), person));
  fuzz(`\`estimate\`, with a damaged ${part}`, 25, make, async ({ event }, path) => {
    const { rows, observed, warnings, notes } = await estimateFrom(path("."), { event, age: "10" });
    return { rows, observed, warnings, notes };
  });
}

const RESULT = {
  indicators: [2000, 2001].map((year) => ({ year, indicator: "births", sex: "all", value: year - 1990 })),
  warnings: ["a warning"],
};
let kept: { store: KeptRuns; file: string; bytes: Buffer };

beforeAll(() => {
  const store = new KeptRuns(join(folder, "experiment"));
  store.put("key", RESULT);
  const file = join(store.folder, readdirSync(store.folder, { recursive: true, encoding: "utf8" }).at(-1));
  kept = { store, file, bytes: readFileSync(file) };
});

fuzz(
  "a kept run",
  100,
  (pick) => {
    const edits = [];
    const edited = () => gzipSync(JSON.stringify(damageKeys(JSON.parse(String(gunzipSync(kept.bytes))), pick, edits)));
    const isEdited = pick([true, false]);
    return { edits, isEdited, files: { kept: isEdited ? edited() : damageBytes(kept.bytes, pick, edits) } };
  },
  ({ files, isEdited }) => {
    writeFileSync(kept.file, files.kept);
    const result = kept.store.get("key");
    if (result === undefined) throw new InputError([{ cause: "it is run again" }]);
    // The checksum shows damage, but not an edit that was packed again.
    if (!isEdited) expect(result).toEqual(RESULT);
    for (const row of result.indicators)
      expect(
        Object.values(row)
          .map((cell) => typeof cell)
          .join(),
      ).toBe("number,string,string,number");
    return result.warnings.map((warning) => warning.trim());
  },
);

/** The error for a run with one file changed, which cannot be replayed. */
async function refusalOf(format: string, name: string, change: (bytes: Buffer) => string | Uint8Array, read) {
  const record = { ...JSON.parse(runs[format]["run.json"]), scenario: { start: 2000, end: 2004 } };
  const files = { ...runs[format], "run.json": Buffer.from(JSON.stringify(record)) };
  return (await refusal(read(scratchFolder({ ...files, [name]: change(files[name]) })))).message;
}

test("a Parquet file with a byte lost or changed is refused, where its decoder would loop or give other times", async () => {
  const lost = (bytes) => Buffer.concat([bytes.subarray(0, 154), bytes.subarray(155)]);
  const changed = (bytes) => bytes.map((byte, at) => (at === 200 ? byte ^ 1 : byte));
  for (const change of [lost, changed]) {
    for (const read of [estimateFrom, (run) => explainLife(run, 1)]) {
      expect(await refusalOf("parquet", "people.parquet", change, read)).toContain("has changed since it was written");
    }
  }
});

test.each([
  ["people.csv", /(?<=\n1,\w+,)[\d.]+/, "20010101", "born 20010101 is not a year"],
  ["people.csv", /(?<=\n1,\w+,)[\d.]+/, "", "a row has no born"],
  ["run.json", '"end":2004', '"end":1e9', "no usable `scenario.end`"],
])("`explain` refuses %s with %s as %j", async (name, old, other, cause) => {
  const change = (bytes) => String(bytes).replace(old, other);
  expect(await refusalOf("csv", name, change, (run) => explainLife(run, 1))).toContain(cause);
});

test.each([
  ["1e308", 'entered "1e308" is not a decimal year'],
  ["9000", "the times of person 1 are out of order"],
  ["1000", "the times of person 1 are out of order"],
])("`estimate` refuses a run in which someone entered in %s", async (year, cause) => {
  const change = (bytes) => String(bytes).replace(/(?<=\n1,\w+,[\d.]+,)[\d.]+/, year);
  expect(await refusalOf("csv", "people.csv", change, (run) => estimateFrom(run))).toContain(cause);
});

test("a kept run that has lost a year is run again", () => {
  const edited = JSON.parse(String(gunzipSync(kept.bytes)));
  writeFileSync(kept.file, gzipSync(JSON.stringify(edited)));
  expect(kept.store.get("key")).toEqual(RESULT);
  writeFileSync(kept.file, gzipSync(JSON.stringify({ ...edited, years: [2000] })));
  expect(kept.store.get("key")).toBeUndefined();
});
