// Which test files `npm test` runs, and which it leaves to `npm run test:slow`.
import { readdirSync, readFileSync } from "node:fs";

/** The files that take several seconds, without their ending. Any file that is not listed is quick. */
export const SLOW = [
  "cli/attributes",
  "cli/calibrate",
  "cli/communities",
  "cli/compare-sweep",
  "cli/expect",
  "cli/explain",
  "cli/fit",
  "cli/init",
  "cli/replicates",
  "cli/run",
  "cli/user-processes",
  "experiments/calibration/grid",
  "experiments/summary",
  "faults/limits",
  "faults/memory",
  "faults/writing",
  "fuzz/run-folders",
  "fuzz/scenarios",
  "fuzz/tables",
  "manual/examples",
  "models/circular/paper",
  "models/dynamic-choice/estimation/fit",
  "models/dynamic-choice/simulation/paper",
  "models/lifecourse/compiled",
  "models/lifecourse/compiled-threads",
  "models/lifecourse/communities/merge",
  "models/lifecourse/communities/rates",
  "models/lifecourse/communities/threads",
  "models/lifecourse/expect/verify",
  "models/lifecourse/expect/formulas",
  "models/lifecourse/formula-links",
  "models/lifecourse/formula-rates",
  "models/lifecourse/formula-tables",
  "models/lifecourse/hostile-names",
  "models/lifecourse/kinship/stable",
  "models/lifecourse/kinship/table",
  "models/lifecourse/many-states",
  "models/lifecourse/own-tables/expect",
  "models/lifecourse/own-tables/linked",
  "models/lifecourse/own-tables/threads",
  "models/lifecourse/paths",
  "models/lifecourse/rates",
  "models/lifecourse/reference-cases",
  "models/lifecourse/tally",
  "models/lifecourse/threads",
  "models/lifecourse/un-projection",
  "models/remittances/run",
  "models/remittances/scenario",
  "output/episodes",
  "output/interrupted-report",
  "output/report/many-states",
  "output/report/processes",
  "output/streaming",
  "processes/accounts",
  "processes/departures",
  "processes/marriage/polygyny",
  "processes/migration/equations",
  "processes/migration/return",
  "processes/network",
  "processes/random-scenarios",
  "processes/relative-risks",
  "processes/senegal",
  "processes/size",
  "processes/user/copy",
  "rates/estimation/round-trip",
  "rates/shipped",
  "release/install",
  "release/json-schema",
  "release/library-experiments",
  "release/pinned",
  "release/stored",
  "scenario/codes",
  "scenario/load",
  "scenario/processes",
  "scenario/shipped",
  "tables/layouts/published",
  "tables/meaning/dressed",
  "tables/saved-again",
  "tables/write-parquet",
];

const folder = new URL(".", import.meta.url);

export const TEST_FILES = readdirSync(folder, { recursive: true })
  .filter((file) => file.endsWith(".test.ts"))
  .map((file) => {
    const name = file.replaceAll("\\", "/").slice(0, -".test.ts".length);
    const text = readFileSync(new URL(file, folder), "utf8");
    const needsProgram = /support\/(redis|browser)\.js|"playwright-core"/.test(text);
    return {
      name,
      tier: needsProgram || SLOW.includes(name) ? "slow" : "quick",
      // Files share a process, which spares each the loading and compiling of the source. A file that mocks, or that
      // measures the process's memory, gets its own.
      isolate: /\bvi\.\w|maxMemory/.test(text),
    };
  });
