import { availableParallelism } from "node:os";
import { defineConfig } from "vitest/config";
import { TEST_FILES } from "./test/tiers.mjs";

const project = (tier, isolate) => ({
  extends: true,
  test: {
    name: isolate ? `${tier}-alone` : tier,
    isolate,
    include: TEST_FILES.filter((file) => file.tier === tier && file.isolate === isolate).map(
      ({ name }) => `test/${name}.test.ts`,
    ),
  },
});

export default defineConfig({
  test: {
    projects: ["quick", "slow"].flatMap((tier) => [project(tier, true), project(tier, false)]),
    maxWorkers: availableParallelism(),
    testTimeout: 120_000,
    hookTimeout: 120_000,
  },
});
