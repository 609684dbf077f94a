import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { cellsOf, estimateFrom, estimateLines } from "../../support/estimating.js";
import { causes, refusal } from "../../support/loading.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../support/shared.js";

const SUMS = "from to occurrences exposure";
const WHOLE = { age: "0+" };

test("Biograph's path and times are a person's episodes", async () => {
  const lines = ["ID,born,start,end,path,Tr1,Tr2", "1,600,600,900,NJN,840,864", "2,600,600,720,N,NA,NA"];
  expect(cellsOf((await estimateLines(lines, { ...WHOLE, time: "cmc" })).rows, SUMS)).toEqual(["J N 1 2", "N J 1 33"]);
  expect((await refusal(estimateLines([...lines, "3,600,600,720,NJ,NA,NA"], { time: "cmc" }))).message).toMatch(
    /:4: the path "NJ"/,
  );
});

test("mstate's rows count an episode's exposure once, and an event after no time too", async () => {
  const lines = [
    "id,from,to,trans,Tstart,Tstop,status",
    "1,1,2,1,0,18,1",
    "1,1,3,2,0,18,0",
    "1,2,3,3,18,18,1",
    "2,2,3,3,0,24,0",
  ];
  const { rows, warnings } = await estimateLines(lines, { ...WHOLE, time: "months" });
  expect(cellsOf(rows, SUMS)).toEqual(["1 2 1 1.5", "1 3 0 1.5", "2 3 1 2"]);
  expect(causes(warnings)).toMatch(/`age` is years since time 0/);
  expect((await refusal(estimateLines(lines))).message).toMatch(/--time days/);
  expect((await refusal(estimateLines(lines, { time: "days", period: "1" }))).message).toMatch(/no periods/);
});

test("MicSim's output gives each process, and 30 February is the month's last day", async () => {
  const lines = [
    '"","ID","birthDate","Tstart","Tstop","statusEntry","statusExit","OD","ns","Episode","sex","marital","fert"',
    '"1",1,19900101,20140101,20150230,0,1,"0->1",3,1,"f","NM","0"',
    '"2",1,19900101,20150230,20160101,1,1,"NM->M",3,2,"f","NM","1"',
    '"3",1,19900101,20160101,20190101,1,1,"dead",3,3,"f","M","1"',
    '"4",2,19900101,20140101,20200101,0,0,"cens",1,1,"m","NM","0"',
  ];
  const of = async (flags, columns = SUMS) =>
    cellsOf((await estimateLines(lines, { ...WHOLE, ...flags })).rows, columns);
  expect(await of({ event: "marital" })).toEqual(["NM M 1 8"]);
  expect(await of({ event: "fert" })).toEqual([`0 1 1 ${(7 + 58 / 365).toFixed(4)}`]);
  expect(await of({ event: "death", by: ["sex"] }, `sex ${SUMS}`)).toEqual([
    "female alive dead 1 5",
    "male alive dead 0 6",
  ]);
  expect(await of({}, "from to")).toEqual(["M/1 dead", "NM/0 NM/1", "NM/1 M/1"]);
});

test.each(["GLHS.csv", "GLHS_episodes.csv"])("%s gives the reference table", NEEDS_SHARED_DATA, async (name) => {
  const { rows } = await estimateFrom(sharedData(`event-history/${name}`), { time: "cmc" });
  const reference = readFileSync(sharedData("event-history/reference/GLHS_occ_exp_by_age.csv"), "utf8")
    .trim()
    .split("\n")
    .slice(1);
  expect(rows).toHaveLength(reference.length);
  for (const [at, line] of reference.entries()) {
    const [from, to, age, exposure, , events, , rate] = line.split(",");
    expect([rows[at].from, rows[at].to, Number.parseInt(rows[at].age, 10), rows[at].occurrences]).toEqual([
      from,
      to,
      +age,
      +events,
    ]);
    expect(rows[at].exposure).toBeCloseTo(+exposure, 7);
    expect(rows[at].rate).toBeCloseTo(+rate, 9);
  }
});

test("prothr's events and days are those of its rows", NEEDS_SHARED_DATA, async () => {
  const path = sharedData("event-history/prothr.csv");
  const lines = readFileSync(path, "utf8")
    .trim()
    .split("\n")
    .slice(1)
    .map((line) => line.split(",").map(Number));
  const { rows } = await estimateFrom(path, { ...WHOLE, time: "days" });
  expect(rows).toHaveLength(4);
  for (const { from, to, occurrences, exposure } of rows) {
    const own = lines.filter((line) => line[1] === +from && line[2] === +to);
    expect(occurrences).toBe(own.reduce((sum, line) => sum + line[6], 0));
    expect(exposure * 365.25).toBeCloseTo(
      own.reduce((sum, line) => sum + line[5] - line[4], 0),
      3,
    );
  }
});
