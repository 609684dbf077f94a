import { expect, test } from "vitest";
import { load, refusal } from "../support/loading.js";

const adjusted = (entry) =>
  load({
    states: { job: ["U", "E", "R"] },
    rates: { death: [{ rate: 0.1 }], job: [{ to: "E", rate: 1 }] },
    adjust: [{ multiply: 2, ...entry }],
  });

test("an adjustment's states, counts and dates become spans", async () => {
  const entry = {
    rate: "job",
    from: "R",
    to: ["E"],
    where: { sex: "male", parity: [0, "3+"] },
    since: "2001-01-01",
    until: 2030,
  };
  expect((await adjusted(entry)).inputs.adjustments).toMatchObject([
    {
      when: {
        job: [{ low: 2, high: 3 }],
        sex: [{ low: 1, high: 2 }],
        parity: [
          { low: 0, high: 1 },
          { low: 3, high: Infinity },
        ],
      },
      to: [1],
      year: { low: 2001, high: 2030 },
      multiply: 2,
    },
  ]);
});

test("a plain age is that year of age, and ages listed twice are multiplied once", async () => {
  const { inputs } = await adjusted({ rate: "death", where: { age: [0, "20-24", 22, "25-29"] } });
  expect(inputs.adjustments.map(({ age }) => [age.low, age.high])).toEqual([
    [0, 1],
    [20, 30],
  ]);
});

test.each([
  [{ rate: "birth" }, 'no "birth" rates'],
  [{ rate: "death", to: "E" }, "have no `to`"],
  [{ rate: "death", where: { duration: 1 } }, "no state is named"],
  [{ rate: "death", where: { job: "X" } }, 'unknown job state "X"'],
  [{ rate: "death", where: { year: 2020 } }, "`since` and `until`"],
  [{ rate: "death", since: 2030, until: 2030 }, "is not after"],
  [{ rate: "death", multiply: -1 }, "0 or more"],
])("the adjustment %j is refused with: %s", async (entry, message) => {
  expect((await refusal(adjusted(entry))).message).toContain(message);
});
