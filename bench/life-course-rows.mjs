// The benchmark's main rows: the life-course model beside hand-written C++ and beside the release.
// rows.mjs passes in its own ways to make a row.
import { join } from "node:path";
import { measureCommand, ROOT, timeWarmRun } from "./measure.mjs";
import { writeRegionsScenario } from "./regions-scenario.mjs";

/** Senegal's population in 1980. */
const ALL_OF_SENEGAL = 5.6e6;
const COMMUNITY = 20_000;

/** A run that keeps every tally, and writes no histories, kinship or report. */
const runBy = (root, scenario, size, threads, ...more) =>
  measureCommand(
    root,
    scenario,
    "--size",
    size,
    "--threads",
    threads,
    "--events",
    "none",
    "--no-kinship",
    "--no-report",
    ...more,
  );
const run = (...words) => runBy(ROOT, ...words);

const secondsOf = (one) => one.lacking ?? one.seconds;
/** How many times as fast `one` is as `other`. */
const speedOver = (one, other) => one.lacking ?? other.lacking ?? other.seconds / one.seconds;

export function lifeCourseGroups(people, yardsticks, { row, count, atLeast, under }) {
  const [cohort, kin, senegal, shared, small, regional, everyone] = [2e6, 2e5, 5e4, 16e4, 2e3, 1e4, ALL_OF_SENEGAL].map(
    people,
  );
  const communities = Math.ceil(everyone / COMMUNITY);
  /** Gives what `measure` makes of the release, or else why each of the `names` is lacking. */
  function withRelease(names, measure) {
    const release = yardsticks.release();
    return release.lacking ? Object.fromEntries(names.map((name) => [name, release])) : measure(release);
  }
  const ofRelease = (size) => `The release's \`senegal\`, ${count(size)} founders`;
  const beside = (name, yardstick, target) => [
    row(name, "seconds", ({ ours }) => secondsOf(ours)),
    row(`The same, by ${yardstick}`, "seconds", ({ theirs }) => secondsOf(theirs)),
    row(
      `Our speed, over that of ${yardstick}`,
      "ratio",
      ({ ours, theirs }) => speedOver(ours, theirs),
      atLeast(target),
    ),
  ];
  return {
    kinship: {
      once: () => ({
        theirs: yardsticks.limit("limit-kinship")(join(ROOT, "rates"), kin),
        ours: run("kinship", kin, 1),
      }),
      rows: beside(`\`kinship\`, ${count(kin)} founders, one thread`, "`limit-kinship.cpp`", 0.4),
    },
    cohort: {
      once: () => ({
        theirs: yardsticks.limit("limit")(cohort),
        ours: run("cohort", cohort, 1),
        two: run("cohort", cohort, 2),
      }),
      rows: [
        ...beside(`\`cohort\`, ${count(cohort)} people, one thread`, "`limit.cpp`", 0.48),
        row("Our events, on one thread", "events", ({ ours }) => ours.events / ours.seconds),
        row("Two threads, over one", "ratio", ({ ours, two }) => speedOver(two, ours)),
      ],
    },
    formulas: {
      once: () => ({
        plain: run("cohort", cohort, 1),
        frailty: run(join(ROOT, "bench/cohort-frailty.yaml"), cohort, 1),
        tables: run(join(ROOT, "bench/cohort-tables.yaml"), cohort, 1),
      }),
      rows: [
        row(`\`cohort\`, ${count(cohort)} people, one thread`, "seconds", ({ plain }) => secondsOf(plain)),
        row(
          "Its speed with a death rate that is a formula with frailty",
          "ratio",
          ({ plain, frailty }) => speedOver(frailty, plain),
          atLeast(0.8),
        ),
        row("Its speed with three tables", "ratio", ({ plain, tables }) => speedOver(tables, plain), atLeast(0.6)),
      ],
    },
    senegal: {
      once: () =>
        withRelease(["theirs", "ours"], (release) => ({
          theirs: runBy(release.root, release.senegal, senegal, 1),
          ours: run(release.senegal, senegal, 1),
        })),
      rows: [
        ...beside(`${ofRelease(senegal)}, one thread`, "the release", 3),
        row("Our events", "events", ({ ours }) => ours.lacking ?? ours.events / ours.seconds),
      ],
    },
    communities: {
      once: () =>
        withRelease(["one", "two"], (release) => ({
          one: run(release.senegal, shared, 1, "--set", "communities=8"),
          two: run(release.senegal, shared, 2, "--set", "communities=8"),
        })),
      rows: [
        row(`${ofRelease(shared)} in 8 communities, one thread`, "seconds", ({ one }) => secondsOf(one)),
        row("Two threads, over one", "ratio", ({ one, two }) => speedOver(two, one), atLeast(1.7)),
      ],
    },
    warm: {
      once: () =>
        withRelease(["theirs", "ours"], (release) => ({
          theirs: { seconds: timeWarmRun(release.root, release.senegal, small) },
          ours: { seconds: timeWarmRun(ROOT, release.senegal, small) },
        })),
      rows: beside(`${ofRelease(small)}, a warm run`, "the release", 3),
    },
    regions: {
      once() {
        const whole = measureCommand(ROOT, yardsticks.scenario("regions", writeRegionsScenario), "--size", regional);
        if (!whole.files.includes("report.html")) throw new Error("The run of 300 regions wrote no report.");
        return whole;
      },
      rows: [
        row(
          `300 regions with a full matrix, ${count(regional)} people, 30 years: the whole command, with the report`,
          "seconds",
          ({ wall }) => wall,
          under(10),
        ),
        row("The same, peak memory", "megabytes", ({ megabytes }) => megabytes, under(500)),
      ],
    },
    "all-senegal": {
      repeats: 1,
      once: () => run("senegal", everyone, 2, "--set", `communities=${communities}`),
      rows: [
        row(
          `\`senegal\`, ${count(everyone)} founders in ${communities} communities, 1980–2050, two threads: one whole command`,
          "minutes",
          ({ wall }) => wall / 60,
        ),
        row("The same, peak memory", "megabytes", ({ megabytes }) => megabytes, under(2000)),
      ],
    },
  };
}
