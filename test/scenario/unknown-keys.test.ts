import { expect, test } from "vitest";
import { MODEL_NAMES } from "../../src/models/registry.js";
import { jsonSchema } from "../../src/scenario/json-schema.js";
import { loadScenario } from "../../src/scenario/load.js";
import { suggest } from "../../src/tables/nearest.js";
import { load, refusal } from "../support/loading.js";

const UNKNOWN = "qqqqqqqq";
const NAME_IN = { rates: "death" };

/** For each map with fixed keys in the editors' schema: a value that has an unknown key there, and the valid keys. */
function* mistakes(schema, definitions, path = []) {
  const below = function* (inner, step, wrap) {
    for (const one of mistakes(inner, definitions, [...path, step])) yield { ...one, value: wrap(one.value) };
  };
  if (schema.$ref) yield* mistakes(definitions[schema.$ref.split("/").at(-1)], definitions, path);
  for (const branch of [...(schema.anyOf ?? []), ...(schema.allOf ?? [])]) yield* mistakes(branch, definitions, path);
  if (schema.items) yield* below(schema.items, 0, (value) => [value]);
  const { properties = {}, additionalProperties } = schema;
  // These keys say which form of a table's source is meant, or of a schedule's parameter.
  const form = {
    ...(properties.schedule && { schedule: properties.schedule.const ?? properties.schedule.enum[0] }),
    ...(properties.file && { file: "absent.csv" }),
    ...(properties.female && properties.male && { female: 1, male: 1 }),
  };
  if (additionalProperties === false) yield { path, value: { ...form, [UNKNOWN]: 1 }, keys: Object.keys(properties) };
  for (const [key, inner] of Object.entries(properties))
    yield* below(inner, key, (value) => ({ ...form, [key]: value }));
  const name = NAME_IN[path.at(-1)] ?? "some";
  if (additionalProperties) yield* below(additionalProperties, name, (value) => ({ [name]: value }));
}

test.each(MODEL_NAMES)("an unknown key at any level of %s is answered with each valid key, once", async (model) => {
  const schema = await jsonSchema(model);
  // The editors' schema lets `sexRatio` be a list of tables, which a scenario's may not.
  const all = [...mistakes(schema, schema.definitions)].filter(({ path }) => !path.join().startsWith("sexRatio,0"));
  expect(all.length).toBeGreaterThan(2);
  for (const { path, value, keys } of all) {
    const { problems } = await refusal(loadScenario({ model, ...value }));
    const cause = `unknown key ${[...path, UNKNOWN].join(".")}`;
    expect
      .soft(problems.find((problem) => problem.cause === cause)?.fix, cause)
      .toBe(`Use one of: ${keys.join(", ")}.`);
  }
});

test("a key that the list offers is accepted", async () => {
  const { problems } = await refusal(load({ [UNKNOWN]: 1 }));
  expect(problems[0].fix).toContain("graduateMortality");
  expect((await load({ graduateMortality: false })).settings.graduateMortality).toBe(false);
});

test("a list of choices has no repeats, and only a very long one is cut", () => {
  const names = (length) => Array.from({ length }, (_, index) => `place${index}`);
  expect(suggest(UNKNOWN, [...names(60), ...names(60)])).toBe(`Use one of: ${names(60).join(", ")}.`);
  expect(suggest(UNKNOWN, names(200))).toBe(`Use one of: ${names(25).join(", ")}, and 175 more.`);
  expect(suggest("mu", ["multiply", "multiply"])).toBe('Did you mean "multiply"?');
});
