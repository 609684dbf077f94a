import { expect, test } from "vitest";
import { loadScenario, simulate } from "../../src/index.js";
import { causes, folderWith, load } from "../support/loading.js";

const rates = { death: [{ rate: 0.02 }] };
const list = (text) => folderWith({ "people.csv": text })("people.csv");
const agesOf = (groups) => groups.map(({ age }) => [age.low, age.high]);

test.each(["sex,age\nF,70\nM,8\n", "sex,born\nF,1930\nM,1992\n"])(
  "a list in whole years is warned of until `population.ages` says what they are: %j",
  async (text) => {
    const people = list(text);
    expect((await load({ population: { people }, rates })).warnings[0].fix).toContain("`population.ages: completed`");
    for (const ages of ["exact", "completed"]) {
      expect((await load({ population: { people, ages }, rates })).warnings).toEqual([]);
    }
  },
);

test("exact ages, and a person typed as an example, are not warned of", async () => {
  for (const people of [list("sex,age\nF,70.2\nM,8\n"), [{ sex: "male", age: 40 }]]) {
    expect((await load({ population: { people }, rates })).warnings).toEqual([]);
  }
});

test("completed ages and years of birth span their year, and dates and fractions stay exact", async () => {
  const people = list("sex,born,age\nF,,70\nF,1950,\nF,1950,50\nF,,0.5\nF,1950-01-01,\n");
  const { inputs } = await load({ start: 2000.25, population: { people, ages: "completed" }, rates });
  expect(agesOf(inputs.founders).map(String)).toEqual(["70,71", "49.25,50.25", "50,50.25", "0.5,0.5", "50.25,50.25"]);
});

test("the key holds for listed immigrants too", async () => {
  const keys = { immigration: list("sex,age,entered\nF,30,2010.5\n"), rates };
  expect(causes((await load(keys)).warnings)).toContain("whole numbers");
  const { inputs, warnings } = await load(keys, { set: ["population.ages=completed"] });
  expect([agesOf(inputs.immigrants), warnings]).toEqual([[[30, 31]], []]);
});

test("people of a completed age spend half of the next year at the age after", async () => {
  const [size, rate] = [20_000, 0.4];
  const scenario = await loadScenario({
    ...{ start: 2020, end: 2021, population: { people: [{ sex: "female", age: 70 }], ages: "completed", size } },
    rates: { death: [0, 71].map((age) => ({ age, rate: age ? rate : 0 })) },
  });
  const dying = 1 - (1 - Math.exp(-rate)) / rate;
  const { events } = await simulate(scenario);
  expect(Math.abs(events.length - size * dying)).toBeLessThan(4 * Math.sqrt(size * dying * (1 - dying)));
});

test.each(["2001-07-01", "2004-02-10", "2004-02-29", "2001-02-28", "2001-03-01", "2004-12-31"])(
  "on %s, people born on every day of a leap year and a common one have their calendar age",
  async (start) => {
    const dates = Array.from({ length: 731 }, (_, day) =>
      new Date(Date.UTC(1980, 0, 1 + day)).toISOString().slice(0, 10),
    );
    const expected = {};
    for (const born of dates) {
      const age = start.slice(0, 4) - born.slice(0, 4) - (start.slice(5) < born.slice(5) ? 1 : 0);
      expected[age] = (expected[age] ?? 0) + 1;
    }
    const people = dates.map((born) => ({ sex: "female", born }));
    const { population } = await simulate(await loadScenario({ start, end: 2005, population: { people }, rates }));
    const atStart = population.filter(({ year }) => year === population[0].year);
    expect(Object.fromEntries(atStart.map(({ age, count }) => [age, count]))).toEqual(expected);
  },
);
