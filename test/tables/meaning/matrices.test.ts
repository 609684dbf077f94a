import fc from "fast-check";
import { expect, test } from "vitest";
import { load } from "../../support/loading.js";
import { expectFixed, expectValues, readText } from "../../support/reading.js";

const STATES = { region: ["north", "south", "west"] };
const read = (text, options = {}, states = STATES) => readText(text, "dimension", options, states);
const TWO_WAY = { "north south": 0.05, "south north": 0.1 };

test.each([
  "from,north,south\nnorth,0,0.05\nsouth,0.1,0",
  "Origin \\ Destination,North,South\nNorth,,0.05\nSouth,0.1,",
  "from,north,south,Total\nnorth,–,0.05,0.05\nsouth,0.1,-,0.1",
  "destination,north,south\nnorth,..,0.1\nsouth,0.05,..",
  ",To,\nFrom,north,south\nnorth,x,0.05\nsouth,0.1,x",
  "from,north,south\nnorth,-0.05,0.05\nsouth,0.1,-0.1",
  "from,to,rate\nnorth,north,0\nnorth,south,0.05\nsouth,north,0.1",
])("the matrix %j is read without its diagonal, in a scenario and outside one", async (text) => {
  expectValues(await read(text), TWO_WAY);
  const alone = await readText(text.replaceAll("North", "north").replaceAll("South", "south"), "unknown");
  expectValues(alone, TWO_WAY);
});

test.each([
  {
    text: ",north,south\nnorth,0,0.05\nsouth,0.1,0",
    cause: /origins or destinations/,
    choice: { across: "to" },
    values: TWO_WAY,
  },
  {
    text: ",north,south\nnorth,0,0.1\nsouth,0.05,0",
    cause: /origins or destinations/,
    choice: { across: "from" },
    values: TWO_WAY,
  },
  {
    text: "from,north,south\nnorth,90,10\nsouth,0,100",
    cause: /what time/,
    choice: { over: "year" },
    values: { "north south": -Math.log(0.9), "south north": 0 },
  },
  {
    text: "Annual probabilities\nfrom,north,south\nnorth,,0.7\nsouth,0.6,",
    cause: /no constant rates/,
    choice: { values: "firstMoves" },
    values: { "north south": -Math.log(0.3), "south north": -Math.log(0.4) },
  },
])("$text is refused, and its Fix gives the right rates", (refused) =>
  expectFixed({ ...refused, kind: "dimension", states: STATES }),
);

test("probabilities of moves that compete share the rate of leaving", async () => {
  const total = -Math.log(1 - 0.4);
  const text = "from,to,probability\nnorth,south,0.3\nnorth,west,0.1";
  expectValues(await read(text, { over: "year" }), { "north south": 0.75 * total, "north west": 0.25 * total });
  expectValues(await read(text, { over: "year", where: { to: "west" } }), { "north west": 0.25 * total });
});

test("a matrix of transition probabilities gives back the rates that made it", async () => {
  const names = STATES.region;
  const property = fc.asyncProperty(
    fc.array(fc.integer({ min: 1, max: 150 }), { minLength: 9, maxLength: 9 }),
    async (drawn) => {
      const rates = names.map((_, from) => names.map((_, to) => (from === to ? 0 : drawn[3 * from + to] / 1000)));
      // Five years in small steps, by the midpoint rule.
      const slope = (p) =>
        p.map((share, to) =>
          names.reduce((sum, _, other) => sum + p[other] * rates[other][to] - share * rates[to][other], 0),
        );
      const after = (start) => {
        let p = names.map((_, at) => Number(at === start));
        for (let step = 0; step < 5000; step++) {
          const first = slope(p);
          const second = slope(p.map((share, at) => share + 0.0005 * first[at]));
          p = p.map((share, at) => share + 0.001 * second[at]);
        }
        return p;
      };
      const text = [`from,${names}`, ...names.map((name, from) => `${name},${after(from)}`)].join("\n");
      const { values, warnings } = await read(text, { over: 5 });
      expect(warnings).toBe("");
      for (const [from, row] of rates.entries()) {
        for (const [to, rate] of row.entries())
          if (from !== to) expect(values[`${names[from]} ${names[to]}`]).toBeCloseTo(rate, 6);
      }
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 10 });
});

test("probabilities that no rates give exactly get a warning, and its Fix reads them as first moves", async () => {
  const text = "Annual probabilities\nfrom,to,value\nnorth,south,0.3\nsouth,west,0.4";
  expect((await read(text)).warnings).toContain("no constant rates give exactly");
  expectValues(await read(text, { values: "firstMoves" }), {
    "north south": -Math.log(0.7),
    "south west": -Math.log(0.6),
  });
});

test("probabilities of competing moves for different ages are refused", async () => {
  const text = "from,to,age,probability\nnorth,south,0-9,0.3\nnorth,west,0-4,0.1";
  expect((await read(text, { over: "year" })).errors[0].cause).toContain("differ in their `age`");
});

test.each(["Total", "Both", "All", "Persons", "NA", "Source", "+ve"])(
  "a declared state %j keeps its rows",
  async (name) => {
    const states = { s: ["x", "y", name] };
    const expected = { "x y": 0.05, [`x ${name}`]: 0.05, [`${name} x`]: 0.2 };
    const cell = name.replace(/^\+/, "'+");
    expectValues(await read(`from,to,rate\nx,y,0.05\nx,${cell},0.05\n${cell},x,0.2`, {}, states), expected);
    expectValues(await read(`from,x,y,${cell}\nx,0,0.05,0.05\n${cell},0.2,0,0`, {}, states), {
      ...expected,
      [`${name} y`]: 0,
    });
    expectValues(await readText(`age,x,${cell}\n0,0.1,0.2`, "death", {}, states), { "0 x": 0.1, [`0 ${name}`]: 0.2 });
  },
);

test("a code that a spreadsheet has stripped of its zero matches its state", async () => {
  const rows = [{ from: "1", to: "2.0", rate: 0.1 }];
  const { inputs } = await load({ states: { region: ["01", "02"] }, rates: { region: rows } });
  expect(inputs.rates.region.cases).toMatchObject([{ levels: [0], to: 1 }]);
});
