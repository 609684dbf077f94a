import { expect, test } from "vitest";
import { loadScenario } from "../../../../src/scenario/load.js";
import { causes, folderWith, load, refusal } from "../../../support/loading.js";
import { TOWN } from "./scenarios.js";

const measure = (text, more = {}) => ({ one: { ...more, measures: { x: text } } });
const by = (...items) => measure("years()", { by: items });

test.each([
  [measure("events('deaths')"), /no event "deaths".*Did you mean "death"/s],
  [measure("events('newborn')"), /no event "newborn"/],
  [measure("events(death)"), /name in quotes/],
  [measure("events('health', to == 'il')"), /"il" is not a value of to.*Did you mean "ill"/s],
  [measure("events('death', detail == 'cancer')"), /no death event in this scenario has a `detail`/],
  [measure("years(to == 'ill')"), /only an event has a `to`/],
  [measure("years() * age"), /only inside a sum/],
  [measure("years(years())"), /a figure for a whole cell/],
  [measure("years(1, 2)"), /cannot take 2 arguments/],
  [measure("1 + 1"), /sums anything/],
  [measure("households()"), /has no households/],
  [measure("years(living('daughters'))"), /only on 1 January/],
  [measure("people(living('daugters'))"), /Did you mean "daughters"/],
  [measure("people(dead('sisters'))"), /needs fathers.*maternal-sisters/s],
  [measure("expectancy(62.5)"), /whole age/],
  [measure("e0()", { by: [{ old: "age >= 65" }] }), /"old" cuts the table by age/],
  [measure("years()", { where: "year == 2010" }), /only for an instant/],
  [measure("years()", { by: ["to"] }), /only an event has a `to`/],
  [measure("tfr()", { by: ["parity"] }), /never leaves her row.*tfr\(parity == 0\)/s],
  [by({ age: ["0-14", "15+"] }), /as in \[0, 15, 65\]/],
  [measure("years()", { where: { sex: "female" } }), /"sex == 'female'"/],
  [by("helth"), /Did you mean "health"/],
  [by({ age: [20, 10] }), /must rise/],
  [by({ age: 0 }), /by/],
  [by({ health: 5 }), /is a state, and not a number/],
  [by({ waited: "since('job')" }), /changes at every instant/],
  [by(Object.fromEntries([..."abcdefghi"].map((name) => [name, "sex"]))), /more than 8 items/],
  [by("age > 5"), /needs a name/],
  [by("age", { age: 5 }), /two columns named "age"/],
  [by({ x: "sex" }), /two columns named "x"/],
  [by({ "a,b": "sex" }), /cannot name a column/],
  [{ one: { measures: {} } }, /at least one measure/],
  [{ "../up": by().one }, /cannot name a file/],
  [{ aux: by().one }, /cannot name a file/],
  [{ one: by().one, One: by().one }, /would share a file/],
])("%j is refused", async (tables, message) => {
  expect((await refusal(load({ ...TOWN, tables }))).message).toMatch(message);
});

test("a period measure needs its rates, and totals need their label", async () => {
  expect((await refusal(load({ tables: measure("tfr()") }))).message).toMatch(/tfr\(\) needs births/);
  const keys = { states: { cover: ["none", "all"] }, tables: measure("years()", { by: ["cover"], totals: true }) };
  expect((await refusal(load(keys))).message).toMatch(/"all" is a value of cover/);
});

test("a cause of death is checked like any other word", async () => {
  const rates = { death: ["cancer", "other"].map((cause) => ({ cause, rate: 0.01 })) };
  const tables = measure("events('death', detail == 'cancr')");
  expect((await refusal(load({ rates, tables }))).message).toMatch(/Did you mean "cancer"/);
});

test("each fault has its own line", async () => {
  const lines = ["extends: cohort", "tables:", "  a:", "    by: [sex, ag]", "    measures: { n: people() }", "  b:"];
  const file = folderWith({ "a.yaml": [...lines, "    measures:", "      n: events('marriage')"].join("\n") });
  expect((await refusal(loadScenario(file("a.yaml")))).problems.map(({ line }) => line)).toEqual([4, 8]);
});

test("a dimension's events can be named where no rate makes them, and a hyphen can be in a column", async () => {
  const tables = measure("events('home-town', to == 'b')", { by: ["home-town", { cohort: 5 }] });
  const { inputs } = await load({ states: { "home-town": ["a", "b"] }, tables });
  expect(inputs.tables[0].by.map(({ name, isNumber }) => [name, isNumber])).toEqual([
    ["home-town", false],
    ["cohort", true],
  ]);
});

test("counting children with no fathers is warned of, unless the table tells the sexes apart", async () => {
  const warned = async (more) =>
    causes((await load({ ...TOWN, tables: measure("people(living('sons'))", more) })).warnings);
  expect(await warned()).toMatch(/no man has sons/);
  expect(await warned({ by: ["sex"] })).not.toMatch(/no man/);
});

test("counting kin is warned of, unless every family begins in the run", async () => {
  const tables = measure("people(children == 0)", { by: ["sex"] });
  expect(causes((await load({ ...TOWN, tables })).warnings)).toMatch(/only simulated kin/);
  const { warnings } = await load({ rates: { birth: [{ age: "15-49", rate: 0.06 }] }, tables });
  expect(causes(warnings)).not.toMatch(/only simulated kin/);
});
