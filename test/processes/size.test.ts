import { expect, test } from "vitest";
import { difference, ratesAt } from "../../bench/per-head.mjs";
import * as library from "../../src/index.js";

test("marriages, migrations and links per head in senegal are the same with 1,000 founders as with 4,000", async () => {
  const { start } = (await library.loadScenario("senegal")).settings;
  const set = [`end=${start + 12}`];
  const [few, many] = [await ratesAt(library, 1000, 18, set), await ratesAt(library, 4000, 7, set)];
  for (const name of ["marriages", "migrations", "links"]) {
    const { p, se } = difference(few[name], many[name]);
    expect(p, name).toBeGreaterThan(0.001);
    // Otherwise noise could hide a rate that follows the size, or even its square root.
    expect(se / many[name].mean, name).toBeLessThan(0.1);
  }
});
