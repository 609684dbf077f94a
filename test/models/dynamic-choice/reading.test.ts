import { describe, expect, test } from "vitest";
import { format } from "../../../src/models/dynamic-choice/format.js";
import { loadScenario } from "../../../src/scenario/load.js";
import { smallCorridor } from "../../support/corridor.js";
import { folderWith, refusal } from "../../support/loading.js";

const FILES = {
  places:
    "place,country,population,latitude,longitude\nCoast,abroad,,1,0\nNorth,Origin,1000,0,0\nSouth,origin,2000,-1,0\n",
  crossings: "crossing,latitude,longitude\nBridge,0.5,0\nDesert,0,1\n",
  enforcement: "crossing,year,value\nBridge,1990,500\nDesert,1990,200\nBridge,2000,900\n",
  originWages: "year,constant,age,age_squared,male,education_low,education_high\n1990,1,2,3,4,5,6\n2000,2,2,3,4,5,7\n",
  estimates: `parameter,value\n${Object.entries(smallCorridor().parameters).join("\n")}\n`,
};

/** Loads a small corridor from files, with `[old, new]` replaced in some of them and `more` added to the scenario. */
function load(edits = {}, more = "") {
  const tables = Object.entries(FILES).map(([key, text]) => [
    `${key}.csv`,
    edits[key] ? text.replace(...edits[key]) : text,
  ]);
  const keys = Object.keys(FILES).map((key) => `${key}: ${key}.csv\n`);
  const education = more.includes("education:") ? "" : "education: [low, high]\n";
  const scenario = `format: 1\nmodel: dynamic-choice\n${more}\n${education}${keys.join("")}`;
  return loadScenario(folderWith({ ...Object.fromEntries(tables), "s.yaml": scenario })("s.yaml"));
}

describe("another corridor needs only tables", () => {
  test("whose places are put with the country of origin first, at their distances by road", async () => {
    const { inputs } = await load({}, "roadFactor: 2\nenforcementLag: 0");
    expect(inputs.places.map(({ name, population }) => [name, population])).toEqual([
      ["North", 1000],
      ["South", 2000],
      ["Coast", undefined],
    ]);
    // A degree of a great circle is 69.09 miles.
    expect([...inputs.miles[1], ...inputs.milesToCrossing[0]].map(Math.round)).toEqual([138, 0, 276, 69, 138]);
    expect(inputs).toMatchObject({ origins: 2, parameters: smallCorridor().parameters });
    expect(inputs.enforcement).toEqual([{ 1990: 500, 2000: 900 }, { 1990: 200 }]);
    expect(inputs.originWages).toMatchObject({ male: { 1990: 4 }, education: [{ 2000: 5 }, { 2000: 7 }] });
    expect(structuredClone(inputs)).toEqual(inputs);
  });

  test("and `parameters` replaces a value in the table, or gives one that it lacks", async () => {
    const { inputs } = await load({ estimates: ["discount,0.9\n", ""] }, "parameters: { discount: 0.5, home_bias: 2 }");
    expect(inputs.parameters).toMatchObject({ discount: 0.5, home_bias: 2, wage_weight: 0.08 });
  });

  test("which `check` describes, naming the places that have no population", async () => {
    const lines = await format.describe((await load({}, "enforcementLag: 0\nwhatIf: { enforcement: 1.5 }")).inputs);
    expect(lines).toContain("With no population given, and so taken as 2,000,000: Coast.");
    expect(lines).toContain("  Bridge: 108,000 hours of patrol, at a cost of -0.46");
    expect(lines).toContain("What if: enforcement 1.5.");
  });
});

test.each([
  ["places", "South,origin", "north,origin", 4, 'the place "north" is given twice, here and at line 3'],
  ["places", "South,origin", "South,Mexico", 4, '`country` is "Mexico"'],
  ["places", "abroad", "origin", 1, 'no place has the country "abroad"'],
  ["places", "2000,-1", "-5,-1", 4, "`population` is -5"],
  ["places", "2000,-1", "2000,-100", 4, "`latitude` is -100"],
  ["places", "population", "populaton", 1, 'unknown column "populaton"'],
  ["crossings", "Desert", "bridge!", 3, "is given twice"],
  ["crossings", "Desert,0,1", "Desert,0,200", 3, "`longitude` is 200"],
  ["enforcement", "Desert", "Dessert", 3, 'Did you mean "Desert"?'],
  ["enforcement", "Desert,1990,200\n", "", 1, "there is no enforcement for Desert"],
  ["enforcement", "2000,900", "1990,900", 4, "Bridge in 1990 is given twice"],
  ["enforcement", "2000,900", "2000,-1", 4, "`value` is -1"],
  ["enforcement", "2000,900", "1999.5,900", 4, "1999.5 is not a calendar year"],
  ["originWages", "2000,2", "1990,2", 3, "1990 is given twice"],
  ["originWages", "education_high", "education_top", 1, "no column `education_high`"],
  ["originWages", "5,7", "5,", 3, "`education_high` is empty"],
  ["estimates", "mover_share", "mover_shar", 3, 'Did you mean "mover_share"?'],
  ["estimates", "mover_share,0.7", "mover_share,70", 3, "`mover_share` cannot be 70"],
  ["estimates", "mover_share", "discount", 3, "`discount` is given twice"],
  ["estimates", "crossing_desert,0.1\n", "", 1, "there is no value for crossing_desert"],
  ["estimates", "low_medium,0.08", "low_medium,0.3", 19, "leave a negative share"],
])("%s with %j changed to %j is refused at line %i", async (key, old, changed, line, words) => {
  const { message } = await refusal(load({ [key]: [old, changed] }));
  expect(message).toContain(`${key}.csv:${line}: `);
  expect(message).toContain(words);
});

test.each([
  ["parameters: { home_bais: 1 }", 'Did you mean "home_bias"?'],
  ["parameters: { discount: 1.5 }", "Give a value from 0 to 1."],
  ["parameters: { match_low_low: 0.33 }", "leave a negative share"],
  ["ages: { first: 30, last: 30 }", "ages would go from 30 to 30"],
  ["education: [low, Low]", 'the education group "Low" would have no parameters of its own'],
])("a scenario with %s is refused at its line", async (more, words) => {
  const { message } = await refusal(load({}, more));
  expect(message).toContain("s.yaml:3: ");
  expect(message).toContain(words);
});

test("after a crossing is renamed, its old parameter is refused with the new name", async () => {
  const { message } = await refusal(load({ crossings: ["Desert", "Ford"], enforcement: ["Desert", "Ford"] }));
  expect(message).toContain('unknown parameter "crossing_desert"\n  Fix: Did you mean "crossing_ford"?');
});

test("holding wives when nothing changes brings a warning", async () => {
  const warned = async (whatIf) => JSON.stringify((await load({}, `whatIf: ${whatIf}`)).warnings);
  expect(await warned("{ wives: held }")).toContain("holding wives has no effect");
  expect(await warned("{ wives: held, abroadWages: 0.9 }")).not.toContain("holding wives");
});
