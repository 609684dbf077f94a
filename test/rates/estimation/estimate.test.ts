import fc from "fast-check";
import { expect, test } from "vitest";
import { rateInterval } from "../../../src/rates/estimation/interval.js";
import { cellsOf, estimateLines } from "../../support/estimating.js";
import { causes, refusal } from "../../support/loading.js";

const HEADER = "id,born,start,stop,from,to";
const SUMS = "age occurrences exposure";

test("late entry and censoring count only the time observed, and a gap or an end closes its age", async () => {
  const { rows, observed } = await estimateLines([
    HEADER,
    "1,1980,2000.5,2002.25,S,M",
    "2,1980,2001,2001.5,S,",
    "3,1970,2000,2000.5,S,NA",
  ]);
  expect(cellsOf(rows, `${SUMS} rate`)).toEqual(["20 0 0.5 0", "21 0 1.5 0", "22-22 1 0.25 4", "30-30 0 0.5 0"]);
  expect(observed[1]).toEqual(["S", "0", "1", "1", "2", "3"]);
});

test("an event on any birthday counts at the new age, in dates, month codes and decimal years", async () => {
  const day = fc
    .integer({ min: 0, max: 3000 })
    .map((days) => new Date(Date.UTC(1895, 0, 1 + days * 13)).toISOString().slice(0, 10));
  await fc.assert(
    fc.asyncProperty(
      day,
      fc.integer({ min: 1, max: 1200 }),
      fc.integer({ min: 1, max: 90 }),
      async (date, code, age) => {
        const birthday = new Date(`${Number(date.slice(0, 4)) + age}-01-01`);
        birthday.setUTCMonth(Number(date.slice(5, 7)) - 1, Number(date.slice(8)));
        const [on, eve] = [0, 1].map((days) => new Date(+birthday - days * 864e5).toISOString().slice(0, 10));
        const year = 1900 + code / 100;
        for (const [born, exact, early, time] of [
          [date, on, eve, undefined],
          [code, code + 12 * age, code + 12 * age - 1, "cmc"],
          [year.toFixed(2), (year + age).toFixed(2), (year + age - 0.01).toFixed(2), undefined],
        ]) {
          const { rows } = await estimateLines(
            [HEADER, `1,${born},${born},${exact},A,B`, `2,${born},${born},${early},A,B`],
            { time },
          );
          expect(rows.slice(-2).map((row) => [Number.parseInt(row.age, 10), row.occurrences])).toEqual([
            [age - 1, 1],
            [age, 1],
          ]);
          expect(rows.at(-1)).toMatchObject({ exposure: 0, rate: null });
        }
      },
    ),
    { seed: 1, numRuns: 60 },
  );
});

test("exposure by age, period and duration is what counting month by month gives", async () => {
  const month = (max) => fc.integer({ min: 0, max });
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(month(50), month(60), month(90)), { minLength: 1, maxLength: 8 }),
      async (lives) => {
        const expected = {};
        const lines = lives.map(([offset, wait, length], id) => {
          const [born, start, stop] = [1000 + offset, 1000 + offset + wait, 1000 + offset + wait + length];
          for (let at = start; at <= stop; at++) {
            const key = `${2 * Math.floor((at - born) / 24)} ${1900 + Math.floor((at - 1) / 12)} ${at - start < 6 ? 0 : 0.5}`;
            expected[key] ??= [0, 0];
            expected[key][at === stop ? 0 : 1]++;
          }
          return `${id},${born},${start},${stop},A,B`;
        });
        const { rows } = await estimateLines([HEADER, ...lines], {
          time: "cmc",
          age: "2",
          period: "1",
          duration: "0,0.5+",
        });
        const low = (label) => Number.parseFloat(String(label).replace("[", ""));
        const found = rows.map((row) => [
          [row.age, row.year, row.duration].map(low).join(" "),
          [row.occurrences, Math.round(row.exposure * 12e6) / 1e6],
        ]);
        expect(Object.fromEntries(found)).toEqual(expected);
      },
    ),
    { seed: 2, numRuns: 60 },
  );
});

test("equal weights give the exact Poisson limits, also with no events and with very many", () => {
  // Chi-squared quantiles, halved.
  for (const [count, low, high] of [
    [0, 0, 3.688879],
    [1, 0.0253178, 5.571643],
    [10, 4.795389, 18.390356],
    [100, 81.36399, 121.62679],
  ]) {
    const found = rateInterval(
      { occurrences: 7 * count, squaredOccurrences: 49 * count, exposure: 7, squaredExposure: 49 },
      0.95,
    );
    expect(found.low).toBeCloseTo(low, 4);
    expect(found.high).toBeCloseTo(high, 4);
  }
  const around = [9999.999, 10_000].map((count) =>
    rateInterval({ occurrences: count, squaredOccurrences: count, exposure: count, squaredExposure: count }, 0.95),
  );
  expect(around[0].low).toBeCloseTo(around[1].low, 6);
});

test("multiplying every weight by 1,000 changes no rate or interval", async () => {
  const weighted = (scale) =>
    estimateLines([
      `${HEADER},weight`,
      ...[0.5, 3, 1.25, 0].map(
        (weight, id) => `${id},2000,2000,${2001.5 + id},A,${id % 2 ? "B" : ""},${weight * scale}`,
      ),
    ]);
  const [small, large] = [(await weighted(1)).rows, (await weighted(1000)).rows];
  expect(cellsOf(small, SUMS)).toEqual(["0 0 4.75", "1 0 4.5", "2 3 2.75", "3-3 0 0.625"]);
  expect(cellsOf(large, "rate low high")).toEqual(cellsOf(small, "rate low high"));
  expect(small[0].high).toBeGreaterThan(0);
});

test("duration goes on through a split episode, starts again at a move, and can be given by `since`", async () => {
  const lines = [`${HEADER},since`, "1,1980,2001,2002.5,J,J,", "1,1980,2000,2001,J,,1997", "1,1980,2002.5,2003,J,,"];
  const { rows } = await estimateLines(lines, { age: "0+", duration: "1" });
  expect(cellsOf(rows, "duration occurrences exposure")).toEqual(["0-0 0 0.5", "3 0 1", "4 0 1", "5-5 1 0.5"]);
});

test("choosing a destination keeps the exposure of those who went elsewhere", async () => {
  const lines = [`${HEADER},Sex`, "1,2000,2000,2002,A,B,F", "2,2000,2000,2003,A,C,Women", "3,2000,2000,2009,A,C,M"];
  const { rows } = await estimateLines(lines, { age: "10", where: { to: ["B"], sex: ["Female"] } });
  expect(cellsOf(rows, `to ${SUMS}`)).toEqual(["B 0-9 1 5"]);
});

test("every bad episode is reported at once, with its line and a fix", async () => {
  const { problems } = await refusal(
    estimateLines([
      `${HEADER},weight`,
      ...[
        "1,1980,2001,2000,A,B,1",
        "2,1980,1979,2000,A,B,1",
        "3,1980,1990,2000,A,B,-1",
        "4,1980,1990,2000,A,B,1",
        "4,1980,1999,2005,B,,1",
      ],
      ...[
        "5,1980,1990,2000,A,B,1",
        "5,1980,2000,2005,C,,1",
        "6,1980,1990,soon,A,B,1",
        "7,1980,1990,1991,A,,1",
        "7,1981,1991,1992,A,,1",
      ],
    ]),
  );
  const expected = {
    2: /stops before/,
    3: /before the birth/,
    4: /negative/,
    6: /overlaps.*line 5/,
    8: /just entered "B"/,
    9: /"soon"/,
    11: /birth date/,
  };
  expect(problems.map(({ line }) => line).sort((a, b) => a - b)).toEqual(Object.keys(expected).map(Number));
  for (const { line, cause, fix } of problems)
    expect([cause, fix]).toEqual([expect.stringMatching(expected[line]), expect.any(String)]);
});

test("month codes and ambiguous dates are never guessed", async () => {
  expect((await refusal(estimateLines([HEADER, "1,1200,1200,1230,A,B"]))).message).toMatch(/--time cmc/);
  const lines = ["id;born;start;stop;from;to", "1;01/02/2000;01/02/2000;02/01/2001;A;B"];
  expect(causes((await refusal(estimateLines(lines))).problems)).toMatch(/can be 2000-02-01 or 2000-01-02/);
  expect((await estimateLines(lines, { dates: "dmy" })).rows.at(-1).age).toBe("0-0");
  expect((await estimateLines(lines, { dates: "mdy" })).rows.at(-1).age).toBe("1-1");
});
