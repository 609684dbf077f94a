import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadScenario } from "../../src/scenario/load.js";
import { scratchFolder } from "../support/scratch.js";

const times = (multiply) => ({ rate: "death", multiply });

test("named adjustments are added to, changed and removed by what extends them", async () => {
  const base = join(scratchFolder(), "base.json");
  writeFileSync(base, JSON.stringify({ extends: "cohort", adjust: { a: times(2), b: times(3), c: times(4) } }));
  const { inputs } = await loadScenario(
    { extends: base, adjust: { b: null, d: times(5) } },
    { set: ["adjust.c.multiply=7"] },
  );
  expect(inputs.adjustments.map(({ multiply }) => multiply)).toEqual([2, 7, 5]);
});

test("a fault in a named adjustment is reported by its name", async () => {
  await expect(loadScenario({ extends: "cohort", adjust: { mine: times(-1) } })).rejects.toThrow(
    "adjust.mine.multiply",
  );
});

test("a list joins named adjustments, replaces listed ones, and removes all when empty", async () => {
  const factors = async (...set) => {
    const { inputs } = await loadScenario({ extends: "cohort", adjust: { named: times(2) } }, { set });
    return inputs.adjustments.map(({ multiply }) => multiply).sort();
  };
  const list = (multiply) => `adjust=${JSON.stringify([times(multiply)])}`;
  expect(await factors(list(3))).toEqual([2, 3]);
  expect(await factors(list(3), list(4))).toEqual([2, 4]);
  expect(await factors("adjust=[]")).toEqual([]);
});
