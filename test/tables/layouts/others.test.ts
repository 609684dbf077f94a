import { expect, test } from "vitest";
import { readLines } from "../../support/layouts.js";
import { folderWith, load } from "../../support/loading.js";

const titled = (title, ...lines) => [`Utopia, ${title}\tLast modified: 1 May 2020`, "", ...lines];
const BY_SEX = "Year Age Female Male Total";

test("HMD's last positive death rate is carried on, and a zero in childhood stays", async () => {
  const file = titled(
    "Death rates (period 1x1)",
    BY_SEX,
    "2000 0 0 0.1 0.1",
    "2000 108 0.5 2 1",
    "2000 109 0 . 0",
    "2000 110+ . . .",
  );
  const { rows, warnings } = await readLines("a.txt", file);
  expect(rows.map(({ rate }) => Number(rate))).toEqual([0, 0.5, 0.5, 0.5, 0.1, 2, 2, 2]);
  expect(warnings).toContain("carried on");
});

test("HMD's deaths and cohort tables are not taken for period rates", async () => {
  for (const [title, cause] of [
    ["Deaths (period 1x1)", "counts deaths"],
    ["Death rates (cohort 1x1)", "by year of birth"],
  ]) {
    expect((await readLines("a.txt", titled(title, BY_SEX, "2000 0 1 1 2"))).errors).toContain(cause);
  }
});

test("an HMD population takes the new territory at a change of borders, and is not a table of rates", async () => {
  const file = titled("Population size (1-year)", BY_SEX, "1959- 110 1 2 3", "1959+ 110 4 5 9");
  expect((await readLines("a.txt", file)).lines).toEqual(["1959,female,110+,4", "1959,male,110+,5"]);
  expect((await readLines("a.txt", file, {}, "death")).errors).toContain("population.table");
});

test("a life table's mx is used, and its qx only without one", async () => {
  const read = async (...lines) => (await readLines("a.txt", titled("Life tables (period 5x1), Males", ...lines))).rows;
  expect((await read("Year Age mx qx ax lx ex", "2000 0 0.3 0.2 1 1 1"))[0]).toMatchObject({
    sex: "male",
    rate: "0.3",
  });
  const rows = await read("Year Age qx ax lx ex", "2000 0-4 0.2 1 1 1", "2000 5+ 1 1 1 1");
  for (const { rate } of rows) expect(Math.exp(-5 * rate)).toBeCloseTo(0.8, 12);
});

test("HFD's open ages are one year each, and skipped years get a warning", async () => {
  const { lines, warnings } = await readLines(
    "a.txt",
    titled("Period fertility", "Year Age ASFR", "2000 12- 0.1", "2003 55+ 0.2"),
  );
  expect(lines).toEqual(["2000,12,0.1", "2003,55,0.2"]);
  expect(warnings).toContain("2001-2002");
});

test("Eurostat's ages are each counted once, by the finest groups that have numbers", async () => {
  const series = (age, a, b) => `A,NR,${age},COMPLET,FR\t: \t${a} \t${b} p`;
  const { lines } = await readLines(
    "estat_demo_frate.tsv",
    [
      "freq,unit,age,agedef,geo\\TIME_PERIOD\t1999 \t2000 \t2001 ",
      ...[
        series("TOTAL", 2, 2),
        series("Y48", 0.1, 0.1),
        series("Y48-49", 0.2, 0.2),
        series("Y49", 0.3, ":"),
        series("Y_GE50", 0.01, 0.01),
      ],
    ],
    { where: { geo: "france" } },
  );
  expect(lines).toEqual(["2000,48,0.1", "2000,49,0.3", "2000,50-54,0.01", "2001,48-49,0.2", "2001,50-54,0.01"]);
});

test("Eurostat's deaths are not taken for people", async () => {
  const file = [
    "freq,unit,age,sex,geo\\TIME_PERIOD\t2000",
    "A,NR,Y_LT1,F,FR\t5",
    "A,NR,Y_LT1,T,FR\t9",
    "A,NR,Y_OPEN,F,FR\t7",
  ];
  expect((await readLines("demo_pjan.tsv", file)).lines).toEqual(["2000,female,0,5", "2000,female,1+,7"]);
  expect((await readLines("demo_magec.tsv", file, {}, "population")).errors).toContain("demo_magec is not");
});

test("MicSim's immigrants enter on their dates, at their exact ages, in the dimension that has their states", async () => {
  const lines = [
    "ID,immigrDate,birthDate,immigrInitState",
    "1,20100101,19800101,f/B/4+",
    "2,19900101,19800230,m/A/999",
  ];
  const { inputs, warnings } = await load({
    states: { job: ["x"], region: ["A", "B"] },
    immigration: folderWith({ "i.csv": lines.join("\n") })("i.csv"),
  });
  expect(inputs.immigrants).toEqual([
    { count: 1, sex: 0, states: [-1, 1], parity: 4, age: { low: 30, high: 30 }, time: { low: 2010, high: 2010 } },
  ]);
  expect(warnings.map(({ cause }) => cause).join()).toContain("outside the run are left out: 1");
});

test("MicSim's rates are chosen by what they are wanted for", async () => {
  const file = ['"","mort_f_A","fert_A_1_2","rate_A_B"', '"0",0.1,0.2,0.3'];
  expect((await readLines("r.csv", file)).errors).toContain("death, birth, dimension");
  expect((await readLines("r.csv", file, {}, "birth")).rows).toEqual([
    { state: "A", parity: "1", age: "0", rate: "0.2" },
  ]);
  expect((await readLines("r.csv", file, {}, "dimension")).lines).toEqual(["A,B,0,0.3"]);
});
