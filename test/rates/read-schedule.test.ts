import { expect, test } from "vitest";
import { describeInputs } from "../../src/models/lifecourse/loading/describe.js";
import { loadScenario } from "../../src/scenario/load.js";
import { expectMean, expectShare, integral, named, run, sum } from "../support/lives.js";
import { causes, folderWith, load, refusal, rows } from "../support/loading.js";

const described = async (keys) => describeInputs((await load(keys)).inputs).join("\n");
const states = { marital: ["NM", "D", "M"], region: ["village", "town"] };

test("a life expectancy by sex and year, and a path of TFRs, are what the rates imply", async () => {
  const lines = await described({
    rates: {
      death: { schedule: "mortality", lifeExpectancy: { female: { 2000: 60, 2050: 80 }, male: 65 } },
      birth: { schedule: "fertility", tfr: { 1990: 5, 2040: 2.5 }, meanAge: { 2000: 27, 2030: 31 } },
    },
  });
  expect(lines).toContain("female: 60.00 in 2000, 70.00 in 2025, 79.60 in 2049");
  expect(lines).toContain(", male: 65.00\n");
  expect(lines).toContain("TFR: 4.500 in 2000, 3.250 in 2025, 2.500 in 2049");
});

test("one life expectancy serves both sexes, and a list gives each its own", async () => {
  const death = { schedule: "mortality", lifeExpectancy: 70 };
  expect(await described({ rates: { death } })).toMatch(/female: 70.00\n.* male: 70.00/);
  const list = [
    { ...death, sex: "female" },
    { rows: [{ rate: 0.02 }], sex: "male" },
  ];
  expect(await described({ rates: { death: list } })).toMatch(/female: 70.00\n.* male: 50.00/);
});

test("a cohort marries at the given mean age and share, beside rows for divorce", async () => {
  const size = 10_000;
  const marital = [
    { schedule: "first-marriage", meanAge: 24, everMarrying: 0.8 },
    { rows: [{ from: "M", to: "D", rate: 0.05 }] },
  ];
  const { events } = await run({ end: 2070, states, population: { cohort: { size } }, rates: { marital } });
  const weddings = named(events, "marital").filter(({ from, to }) => from === "NM" && to === "M");
  expectShare(weddings.length, size, 0.8);
  expectMean(
    weddings.map(({ age }) => age),
    24,
  );
  expect(named(events, "marital").some(({ to }) => to === "D")).toBe(true);
});

test.each(["emigration", "region"])("a GMR for %s is the cumulative hazard of moving", async (name) => {
  const size = 5000;
  const rates = { [name]: { schedule: "migration", gmr: 0.7 } };
  const { events } = await run({ end: 2101, states, population: { cohort: { size } }, rates });
  expectShare(named(events, name).length, size, 1 - Math.exp(-0.7));
});

test("a total of migrants is shared between the sexes, follows its path, and has the standard's ages", async () => {
  const count = (groups) => sum(groups.map((group) => group.count));
  const { inputs } = await load({
    end: 2003,
    immigration: { schedule: "migration", total: { 2000: 100, 2002: 300 } },
    netMigration: { schedule: "migration", total: { female: -10, male: -30 }, peakAge: 23.47 },
  });
  expect(count(inputs.immigrants)).toBeCloseTo(600, 8);
  expect(count(inputs.immigrants.filter(({ sex, time }) => sex === 0 && time.low === 2001))).toBeCloseTo(100, 8);
  const { departures } = inputs.netMigration;
  expect(count(departures.filter(({ sex }) => sex === 1))).toBeCloseTo(90, 8);
  // The published standard, whose peak is at 20 + ln(4) / 0.4, less a little for the childhood part.
  const standard = (x) => 0.02 * Math.exp(-0.1 * x) + 0.06 * Math.exp(-0.1 * (x - 20) - Math.exp(-0.4 * (x - 20)));
  const share = count(departures.filter(({ age }) => age.low < 30)) / 120;
  expect(share).toBeCloseTo(integral(standard, 0, 30) / integral(standard, 0, 100), 1);
});

test("a target out of reach is refused at its own line", async () => {
  const path = folderWith({
    "s.yaml": `start: 2000
end: 2050
population: { cohort: { size: 10 } }
rates:
  death:
    schedule: mortality
    lifeExpectancy:
      female: 80
      male:
        2000: 70
        2040: 120
`,
  });
  const { problems } = await refusal(loadScenario(path("s.yaml")));
  expect(problems).toMatchObject([
    { line: 11, cause: expect.stringContaining("for males in 2040: lifeExpectancy is 120") },
  ]);
});

const marriage = { schedule: "first-marriage", meanAge: 25 };
test.each([
  [/Did you mean.*mortality/, { rates: { death: { schedule: "mortalty" } } }],
  [/lifeExpectancy is missing/, { rates: { death: { schedule: "mortality" } } }],
  [/male is missing/, { rates: { death: { schedule: "mortality", lifeExpectancy: { female: 70 } } } }],
  [/Did you mean.*meanAge/, { rates: { birth: { schedule: "fertility", tfr: 2, meanage: 30 } } }],
  [/does not suit rates.death/, { rates: { death: marriage } }],
  [/cannot have with a meanAge of 17/, { rates: { marital: { ...marriage, meanAge: 17, spread: 9 } } }],
  [/"X"/, { rates: { marital: { ...marriage, to: "X" } } }],
  [/which marital state is entered/, { rates: { marital: { schedule: "migration", gmr: 1 } } }],
  [/put the rows in one item/, { rates: { marital: [...rows("from,to,rate", "M,D,0.1"), marriage] } }],
  [/overlap/, { rates: { marital: [marriage, marriage] } }],
  [/takes no `total`/, { rates: { emigration: { schedule: "migration", total: 5 } } }],
  [/use `netMigration`/, { immigration: { schedule: "migration", total: -5 } }],
  [/cannot be a model schedule/, { population: { table: { schedule: "migration", total: 5 } } }],
])("a schedule that cannot be used is refused: %s", async (message, keys) => {
  const { problems, message: text } = await refusal(load({ states, ...keys }));
  expect(text, causes(problems)).toMatch(message);
});
