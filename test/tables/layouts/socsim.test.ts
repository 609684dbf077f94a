import { expect, test } from "vitest";
import { readLines } from "../../support/layouts.js";
import { named, run, sum } from "../../support/lives.js";
import { folderWith } from "../../support/loading.js";

const MARITAL = [{ name: "marital", values: ["NM", "M", "D", "W"] }];
const yearly = (probability) => -12 * Math.log(1 - probability);
/** Blocks with one value for all ages, from lines such as "death 1 F single: 0.01". Other lines are kept. */
const blocks = (...lines) => lines.flatMap((line) => line.replace(": ", "\n100 0 ").split("\n"));

/** The first rate of each case, by the case's other cells. */
async function ratesOf(file, options = {}, kind = "unknown", dimensions = []) {
  const { rows, errors } = await readLines("r", file, options, kind, dimensions);
  expect(errors).toBe("");
  const firsts = rows.filter(({ age, duration }) => age === "0" || duration === "0");
  return Object.fromEntries(
    firsts.map(({ rate, age, duration, ...of }) => [Object.values(of).join(" ").trim(), Number(rate)]),
  );
}
const close = (rates) => Object.fromEntries(Object.entries(rates).map(([key, rate]) => [key, expect.closeTo(rate, 9)]));

test("ages are upper bounds, and values monthly", async () => {
  const deaths = await readLines("m", ["* note", "death 1 F single", "0 6 0.01", "100 0 0.001 * old"]);
  expect(deaths.rows.map(({ age }) => age)).toEqual(["0", "0.5"]);
  expect(Math.exp(-deaths.rows[0].rate / 12)).toBeCloseTo(0.99, 12);
  const births = await readLines("f", ["birth 1 F single 0", "20 0 0", "30 0 0.01"], { where: { status: "single" } });
  expect(births.lines).toEqual(["0,0", "20,0.12", "30,0"]);
});

test("single and married women with no block have no births, and the others follow the single", async () => {
  expect(await ratesOf(blocks("birth 1 F married 0: 0.01"))).toEqual({ M: 0.12 });
  const file = blocks("birth 1 F single 0: 0.01", "birth 1 F divorced 0: 0.02");
  expect(await ratesOf(file, {}, "birth", MARITAL)).toEqual({ NM: 0.12, D: 0.24, W: 0.24 });
  expect((await readLines("f", file)).warnings).toContain("the married have no birth block");
});

test("a parity takes the one below, and a status takes only parity 0 of the one before", async () => {
  const file = blocks(
    ...["single 0: 0.01", "single 1: 0.05", "married 0: 0.02", "married 2: 0.03"].map((end) => `birth 1 F ${end}`),
  );
  expect(await ratesOf(file)).toEqual({ "NM 0": 0.12, "NM 1+": 0.6, "M 0-1": 0.24, "M 2+": 0.36, D: 0.12, W: 0.12 });
});

test("a scenario with no marital states is asked whose rates it wants, unless they are the single's", async () => {
  const jobs = [{ name: "job", values: ["a", "b"] }];
  const married = blocks("birth 1 F married 0: 0.01");
  expect((await readLines("f", married, {}, "birth", jobs)).errors).toContain("where: { status: married }");
  expect(await ratesOf(married, { where: { status: "married" } }, "birth", jobs)).toEqual({ "": 0.12 });
  expect(await ratesOf(married, {}, "birth", [...jobs, ...MARITAL])).toEqual({ M: 0.12 });
  const single = await readLines("f", blocks("birth 1 F single 0: 0.01"), {}, "birth");
  expect(single.lines[0]).toBe("0,0.12");
  expect(single.warnings).toContain("everyone takes the single's");
});

test("deaths fall back from the married to the widowed, the divorced and the single, within each sex", async () => {
  const file = blocks("death 1 F single: 0.01", "death 1 F widowed: 0.02", "death 1 M married: 0.03");
  const [low, high] = [yearly(0.01), yearly(0.02)];
  expect(await ratesOf(file)).toEqual(
    close({ "female NM": low, "female D": low, "female W": high, "female M": high, "male M": yearly(0.03) }),
  );
});

test("a group falls back on the same status and parity of the group before", async () => {
  const file = blocks("death 1 F single: 0.01", "death 2 F single: 0.02", "birth 3 F single 0: 0.01");
  const [first, second] = [yearly(0.01), yearly(0.02)];
  expect((await readLines("m", file, {}, "death")).errors).toContain("2 groups");
  for (const group of [2, 3]) {
    expect(await ratesOf(file, { where: { group } }, "death")).toEqual(
      close({ "female NM": second, "female M": first, "female D": first, "female W": first }),
    );
  }
  const births = blocks("birth 1 F married 0: 0.01", "birth 2 F married 0: 0.02");
  expect(await ratesOf(births, { where: { group: 2 } })).toEqual({ "M 0": 0.24, "M 1+": 0.12 });
});

test("the divorced and widowed marry at the single's rates, and each sex has its own", async () => {
  const file = blocks("marriage 1 F single: 0.01", "marriage 1 M divorced: 0.02");
  const [women, men] = [yearly(0.01), yearly(0.02)];
  expect(await ratesOf(file)).toEqual(
    close({ "female NM M": women, "female D M": women, "female W M": women, "male D M": men, "male W M": men }),
  );
  const fewer = [{ name: "marital", values: ["NM", "M"] }];
  expect(await ratesOf(file.slice(0, 2), {}, "dimension", fewer)).toEqual(close({ "female NM M": women }));
});

test("a marriage lasts only while neither spouse draws a divorce", async () => {
  const file = ["divorce 1 F married", "5 0 0.01", "100 0 0.02", "divorce 1 M married", "10 0 0.03"];
  const { rows } = await readLines("d", file);
  for (const sex of ["female", "male"]) {
    const lasting = rows.filter((row) => row.sex === sex).map(({ duration, rate }) => [duration, Math.exp(-rate / 12)]);
    expect(Object.fromEntries(lasting)).toEqual(close({ 0: 0.99 * 0.97, 5: 0.98 * 0.97, 10: 0.98, 100: 1 }));
  }
});

test("settings, comments, rows of no width and blocks that forbid polygamy change no rate", async () => {
  const plain = ["marriage 1 F single", "15 0 0", "100 0 .008"];
  const dressed = [
    ...["# a comment", "marriage_queues 2", "bint 9", "cohab_prob 1 F", "100 0 0", plain[0], "0 0 0.5"],
    ...[...plain.slice(1), "endogamy 0", "marriage 1 F married", "0 1200 0.", "run"],
  ];
  expect((await readLines("a", dressed)).lines).toEqual((await readLines("a", plain)).lines);
  expect((await readLines("a", ["marriage_queues 1", ...plain])).warnings).toContain("men marry by their own rates");
});

test("a factor multiplies its own status only, and a clock by duration passes to those that fall back", async () => {
  const births = blocks("factor birth 1 single 2", "birth 1 F single 0: 0.01");
  expect(await ratesOf(births)).toEqual({ NM: 0.24, D: 0.12, W: 0.12 });
  const file = blocks(
    "duration_specific marriage 1 F divorced",
    "marriage 1 F single: 0.01",
    "marriage 1 F divorced: 0.02",
  );
  const { rows } = await readLines("a", file);
  expect(rows.filter(({ duration }) => duration === "0").map(({ from }) => from)).toEqual(["D", "W"]);
});

test("a repeated block replaces the earlier one, with a warning", async () => {
  const file = blocks("death 1 F single: 0.01", "death 1 F single: 0.02");
  expect(await ratesOf(file)).toEqual(close({ female: yearly(0.02) }));
  expect((await readLines("m", file)).warnings).toContain("replaces that of line 1");
});

test.each([
  [["include more"], "Put the blocks of more in its place"],
  [["run", "marriage 1 F single: 0.5"], "a file of its own"],
  [["marriage 1 F married: 0.5"], "Remove this block"],
  [["lc_init 1 F"], "Lee-Carter"],
])("%s is refused, and the file is read without it", async (lines, message) => {
  const file = blocks("marriage 1 F single: 0.01");
  expect((await readLines("a", [...file, ...blocks(...lines)])).errors).toContain(message);
  expect((await ratesOf(file))["female NM M"]).toBeCloseTo(yearly(0.01), 9);
});

test.each([
  ["with", { marriageMarket: {} }],
  ["without", {}],
])("%s a market, wives and husbands divorce at the sum of their rates", async (_, market) => {
  const weddings = ["F", "M"].flatMap((sex) => [`marriage 1 ${sex} single`, "20 0 0", "100 0 0.1"]);
  const file = [...weddings, ...blocks("divorce 1 F married: 0.002", "divorce 1 M married: 0.006")];
  const marital = folderWith({ marr: file.join("\n") })("marr");
  const keys = { end: 2040, states: { marital: MARITAL[0].values }, population: { cohort: { size: 1000 } } };
  const moves = named((await run({ ...keys, ...market, rates: { marital } })).events, "marital");
  const [starts, ends] = ["M", "D"].map((state) => moves.filter(({ to }) => to === state));
  const yearsLeft = (events) => sum(events.map(({ age }) => 40 - age));
  const expected = (yearsLeft(starts) - yearsLeft(ends)) * (yearly(0.002) + yearly(0.006));
  // In a market each divorce has two rows, which doubles the variance.
  expect(Math.abs(ends.length - expected)).toBeLessThan(4 * Math.sqrt(2 * expected));
  expect(starts.some(({ from }) => from === "D")).toBe(true);
});
