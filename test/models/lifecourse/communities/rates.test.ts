import { expect, test } from "vitest";
import { difference, ratesAt } from "../../../../bench/per-head.mjs";
import * as library from "../../../../src/index.js";

test("marriages, migrations and links per head in senegal are the same in one community as in eight", async () => {
  // The sizes differ by one so that the two sides share no seed, as Welch's test assumes.
  const one = await ratesAt(library, 40_000, 5, ["end=1988"]);
  const eight = await ratesAt(library, 40_001, 5, ["end=1988", "communities=8"]);
  for (const name of ["marriages", "migrations", "links"]) {
    const { p, se } = difference(eight[name], one[name]);
    expect(p, name).toBeGreaterThan(0.001);
    // Otherwise noise could hide a real difference.
    expect(se / one[name].mean, name).toBeLessThan(0.04);
  }
}, 300_000);
