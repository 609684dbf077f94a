import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeJob, encodeJob, jobKey } from "../../src/experiments/job-codec.js";
import { runJob } from "../../src/experiments/run-job.js";
import { loadScenario } from "../../src/scenario/load.js";

const jobOf = (inputs, more = {}) => ({ version: "1", model: "lifecourse", seed: 1, inputs, ...more });

test("any plain data comes back from a job's text as it went in", () => {
  const values = [fc.double(), fc.string(), fc.constantFrom("$", "undefined", "list", undefined, null, -0, Infinity)];
  const data = fc.oneof(fc.anything({ values }), fc.float64Array(), fc.int32Array());
  fc.assert(
    fc.property(data, (value) => {
      expect(decodeJob(encodeJob(jobOf({ value })))).toEqual(jobOf({ value }));
    }),
    { seed: 1, numRuns: 300 },
  );
  const lookalike = jobOf({ states: ["$", "undefined"] });
  expect(decodeJob(encodeJob(lookalike))).toEqual(lookalike);
});

test("a decoded job has the same key and the same result", async () => {
  const { inputs } = await loadScenario("senegal", { size: 100, set: ["end=1985"] });
  const job = jobOf(inputs);
  const decoded = decodeJob(encodeJob(job));
  expect(jobKey(decoded)).toBe(jobKey(job));
  expect(await runJob(decoded)).toEqual(await runJob(job));
}, 30_000);

test("the key changes with the version, the model, the seed and the inputs", () => {
  const changes = [{}, { version: "2" }, { model: "x" }, { seed: 2 }, { seed: "1" }, { inputs: { maxAge: null } }];
  expect(new Set(changes.map((more) => jobKey(jobOf({ maxAge: Infinity }, more)))).size).toBe(changes.length);
});

test("what is not a job, or not plain data, is refused", async () => {
  for (const text of ["null", "{}", "{", '{"version":"1","model":"m","seed":1,"inputs":["$","constructor",[]]}']) {
    expect(() => decodeJob(text)).toThrow(SyntaxError);
  }
  expect(() => encodeJob(jobOf({ rates: new Map() }))).toThrow(/plain data/);
  await expect(runJob(jobOf({}, { model: "./lifecourse/run.js" }))).rejects.toThrow(/unknown model/);
});
