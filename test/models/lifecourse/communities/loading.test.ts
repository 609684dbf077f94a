import { expect, test } from "vitest";
import { format } from "../../../../src/models/lifecourse/format.js";
import { runLifecourse } from "../../../../src/models/lifecourse/run.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { causes, load, refusal } from "../../../support/loading.js";

const senegal = (size, ...set) => loadScenario("senegal", { size, set });

test("one community is the scenario without the key", async () => {
  expect((await senegal(500, "communities=1")).inputs).toEqual((await senegal(500)).inputs);
});

test("where lives are independent the key changes no input, and a note says so", async () => {
  const [plain, split] = [await load(), await load({ communities: 50 })];
  expect(split.inputs).toEqual(plain.inputs);
  expect(causes(split.notes)).toMatch(/`communities` changes nothing here/);
  expect(causes(split.warnings)).not.toMatch(/communit/);
});

test("a process that links lives makes the key count", async () => {
  const { inputs } = await load({ communities: 2 }, { processes: [{ name: "idle", setUp() {} }] });
  expect(inputs.communities).toBe(2);
});

test.each(["0", "2.5", "many", "100001"])("communities=%s is refused at its place", async (value) => {
  const { problems } = await refusal(senegal(500, `communities=${value}`));
  expect(problems.map(({ file }) => file)).toEqual([`--set communities=${value}`]);
});

test("more communities than founders are refused", async () => {
  expect((await refusal(senegal(5, "communities=6"))).message).toMatch(/more communities \(6\) than .* \(5\)/);
});

test("small communities get a warning whose fix ends it, and `allow` silences it", async () => {
  const [{ cause, fix }] = (await senegal(20_000, "communities=40")).warnings;
  expect(cause).toMatch(/about 500 founders.*\[small-communities\]/);
  expect(causes((await senegal(50, "communities=40")).warnings)).toContain("about 1 founder.");
  const [, fewer, size] = /--set (communities=\d+), or --size (\d+)/.exec(fix);
  expect((await senegal(20_000, fewer)).warnings).toEqual([]);
  expect((await senegal(Number(size), "communities=40")).warnings).toEqual([]);
  expect((await senegal(20_000, "communities=40", "allow=[small-communities]")).warnings).toEqual([]);
});

test("a run that would not fit is told a number of communities with which it does", async () => {
  const { message } = await refusal(senegal(5_600_000, "maxMemory=2"));
  const { inputs, warnings } = await senegal(5_600_000, "maxMemory=2", /--set (communities=\d+)/.exec(message)[1]);
  expect(warnings).toEqual([]);
  expect(format.memoryNeeded(inputs)).toBeLessThan(0.1e9);
  expect(await format.describe(inputs)).toContain("Communities: 280, each a separate sample of about 20,000 of them");
});

test("maxPeople holds for each community, and a run that passes it is told how many would do", async () => {
  const keys = { end: 2001, population: { cohort: { size: 30_000 } }, maxPeople: 20_000 };
  const processes = [{ name: "idle", setUp() {} }];
  const run = async (more) =>
    runLifecourse((await load({ ...keys, ...more }, { processes })).inputs, { seed: 1, processes });
  const { message } = await refusal(run({}));
  expect((await run({ communities: Number(/--set communities=(\d+)/.exec(message)[1]) })).people).toBe(30_000);
});

test("communities are not suggested where they would be too small", async () => {
  const { inputs } = await senegal(300, "maxPeople=310");
  expect((await refusal(runLifecourse(inputs, { seed: 1 }))).message).not.toMatch(/communities/);
});
