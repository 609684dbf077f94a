// Every block in the manual runs as it is written, but for what this file says.
import { readProjectFile } from "./pages.js";

/** Ours are still parsed by the real command line, the keys that they vary are checked, and a script must exist. */
export const NOT_RUN = [
  { commands: /^npm (init|install|pack|link|start)\b/, reason: "test/release installs the package, and runs it." },
  { commands: /^npm (test|run test:slow|run build)$/, reason: "This is that build and those tests." },
  { commands: /^(npm run bench|node bench\/)/, reason: "Minutes of measurement." },
  { commands: /^node rates\/make\.mjs/, reason: "It rewrites the shipped tables, which test/rates checks." },
  { commands: /--queue /, reason: "A fixed port or a remote Redis. test/experiments/queue starts its own." },
  {
    commands: /^(sudo apt-get|redis-server|openssl|read -rs|export|sbatch) /,
    reason: "Other programs set up a cluster.",
  },
  { commands: /^lifecourse calibrate mexico-circular .*--method grid/, reason: "Hours of grid." },
  { commands: /^lifecourse (calibrate|sensitivity) senegal( .*--vary){5}/, reason: "Forty long runs at the least." },
  { commands: /^lifecourse calibrate mexico-choice/, reason: "Dozens of solutions for a varied sample." },
];

// A run of `senegal` has a cost for each year and for each row of its tables, however few its people.
const TINY = "--size 100 --threads 1 --no-report";
const SHORT = "--set start=2024 --set end=2026";
const FEW = [
  TINY,
  '--set rates.death=[{"rate":0.02}]',
  '--set rates.birth=[{"age":"15-49","rate":0.15}]',
  '--set rates.marital=[{"from":"NM","to":"M","age":"18+","rate":0.2}]',
  '--set population.table=[{"sex":"female","age":"0-49","count":1e6},{"sex":"male","age":"0-49","count":1e6}]',
].join(" ");
const SENEGAL = `${FEW} ${SHORT}`;
const CHOICE = "--set sample.fullShare=0 --threads 1 --no-report";

/** What makes a command cheap. The first match counts, and a later flag overrides an earlier one. */
export const SMALLER = [
  // Their pages show what these give.
  { commands: /run senegal --size 600 |run cohort --size 1000 /, add: "--no-report" },
  { commands: /run senegal --size 1000 |--out runs\/policy/, add: "--threads 1" },

  { commands: /calibrate senegal/, add: `${FEW} --set start=2000 --method grid --budget 20 --replicates 2` },
  { commands: /sensitivity senegal/, add: `${FEW} --set start=2010 --samples 4`, swap: ["@1990-2010", "@2010"] },
  { commands: /sweep senegal .*--lhs/, add: `${SENEGAL} --replicates 1 --lhs 2` },
  { commands: /sweep senegal/, add: `${FEW} --set start=2049 --replicates 1`, swap: ["1000..5000", "1000..5000:2"] },
  { commands: /compare senegal|run senegal .*--replicates/, add: `${SENEGAL} --replicates 2` },
  { commands: /run (senegal|kinship|runs\/senegal|sweden)/, add: `${TINY} ${SHORT}` },
  { commands: /compare cohort/, add: "--replicates 2 --threads 1 --no-report" },
  { commands: /run cohort --verify/, add: "--size 1000 --set end=2020 --no-report" },
  { commands: /run (cohort|my-study|mine)/, add: "--size 1000 --no-report" },
  { commands: /sweep mexico-circular/, add: "--size 100 --replicates 1 --threads 1 --no-report" },
  { commands: /mexico-circular.*--replicates/, add: "--size 200 --replicates 2 --threads 1 --no-report" },
  { commands: /run mexico-circular/, add: "--size 200 --no-report" },
  { commands: /run ecuador.*--replicates/, add: "--size 300 --replicates 2 --threads 1 --no-report" },
  { commands: /run ecuador/, add: "--size 300 --no-report" },
  { commands: /compare mexico-choice .*wives-held/, add: "--size 1 --replicates 2 --threads 1 --no-report" },
  { commands: /compare mexico-choice/, add: `${CHOICE} --size 10 --replicates 2` },
  { commands: /run (runs\/)?mexico-choice/, add: `${CHOICE} --size 4` },
  { commands: /fit /, add: "--iterations 1 --threads 1", code: 1 },
];

/** Blocks that are files, or that cannot be run at all. */
export const SAMPLES: { page: string; has: string; saveAs?: string; extractOf?: string; reason?: string }[] = [
  { page: "docs/calibrate.md", has: "indicator,year,value", saveAs: "targets.csv" },
  { page: "docs/estimate.md", has: "id,born,start", saveAs: "survey.csv" },
  { page: "docs/fit.md", has: "person,year,age", saveAs: "panel.csv" },
  { page: "docs/episodes.md", has: "id,sex,born", extractOf: "runs/cohort/episodes.csv" },
  { page: "docs/episodes.md", has: "library(mstate)", reason: "Debian has no mstate for R." },
  { page: "docs/cluster.md", has: "tls-port", reason: "Redis's own settings." },
  { page: "docs/experiments.md", has: "s left", reason: "A line of progress, which depends on the clock." },
  { page: "docs/mafe.md", has: "eq. 1, 2", reason: "Equations." },
];

/** What lies under part of a scenario, where `senegal` will not do. */
export const BASES = [
  {
    page: "docs/alignment.md",
    has: "totals: births.csv",
    scenario: "{ extends: cohort, rates: { birth: [{ age: 15-49, rate: 0.1 }] } }",
  },
  { page: "docs/riskpaths.md", has: "byUnion:", scenario: "extends: riskpaths" },
  { page: "docs/hip-replacement.md", has: "logShape", scenario: "extends: hip-replacement" },
  { page: "docs/hip-replacement.md", has: "qalys:", scenario: "extends: hip-replacement" },
  { page: "docs/scenarios.md", has: "from: U, to: E, since", scenario: "extends: cohort" },
  { page: "docs/states.md", has: "language:", scenario: "{ extends: senegal, states: { language: [a, b] } }" },
  { page: "docs/layouts.md", has: "USA.Population.txt", scenario: "{ start: 2015, end: 2020 }" },
];

const shipped = (path: string) => [path, readProjectFile(path)];

/** Stand-ins for files that the reader is taken to have, and those of a clone. */
export const OWN_FILES: Record<string, string> = {
  "my-mortality.csv": readProjectFile("rates/senegal-mortality.csv"),
  "mortality.csv": readProjectFile("rates/senegal-mortality.csv"),
  "fertility.csv": readProjectFile("rates/senegal-fertility.csv"),
  "population.csv": readProjectFile("rates/senegal-population.csv"),
  "births.csv": "year,count\n2020,5000\n2021,5100\n",
  "mine.yaml": "extends: cohort\n",
  ...Object.fromEntries(["senegal", "mexico-choice"].map((name) => shipped(`scenarios/${name}-targets.csv`))),
};

const from = (folder: string, names: string) => names.split(" ").map((name) => [name, `${folder}/${name}`]);

/** Downloads, by where their copies lie beside the checkout. */
export const PUBLISHED_FILES: Record<string, string> = Object.fromEntries([
  ...from("wpp2019", "mxF.txt"),
  ...from("wpp2024", "popAge5dt.csv sexRatio5.txt mxF5.txt mxM5.txt percentASFR55.txt tfr5.txt tfrprojMed5.txt"),
  ...from("wpp2024", "migrationF5.txt migrationM5.txt"),
  ...from("hmd", "USA.Population.txt"),
  ...from("eurostat", "estat_demo_frate.tsv"),
  ...from("micsim", "initPopMigrExp.csv immigrPopMigrExp.csv migrExpRates.csv"),
  ...from("socsim", "SWEmort2022 SWEfert2022"),
  // There is no copy of the USA's, and Denmark's has the same layout.
  ["USA.Mx_1x1.txt", "hmd/DNK.Mx_1x1.txt"],
]);
