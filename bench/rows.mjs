// The benchmark's rows. A group's `once` makes one run of each thing that it compares, one after the other, so that a
// change in the machine's speed falls on all alike. Each row is the median of a figure over those repeats.
import { circularGroups } from "./circular-rows.mjs";
import { dynamicChoiceGroups } from "./dynamic-choice-rows.mjs";
import { lifeCourseGroups } from "./life-course-rows.mjs";
import { measure, timeBareRuns, timeHelp } from "./measure.mjs";
import { remittanceGroups } from "./remittances-rows.mjs";

const rate = ({ events, seconds }) => events / seconds;
const count = (value) => Math.round(value).toLocaleString("en");
const run = (scenario, size, { events = "none", threads = 1 } = {}) =>
  measure(scenario, "--size", size, "--events", events, "--threads", threads);

const replicates = (scenario, size, runs, ...more) =>
  measure(scenario, "--size", size, "--events", "none", "--threads", 1, "--replicates", runs, ...more);

const units = {
  events: (value) => `${count(value)} events a second`,
  rows: (value) => `${count(value)} rows a second`,
  ratio: (value) => value.toFixed(2),
  megabytes: (value) => `${count(value)} MB`,
  milliseconds: (value) => `${value.toFixed(value < 10 ? 1 : 0)} ms`,
  minutes: (value) => `${value.toFixed(1)} minutes`,
  seconds: (value) => `${value.toFixed(2)} s`,
};

const atLeast = (limit) => ({ words: "at least", limit, isMet: (value) => value >= limit });
const atMost = (limit) => ({ words: "at most", limit, isMet: (value) => value <= limit });
const under = (limit) => ({ words: "under", limit, isMet: (value) => value < limit });

/** `figure` takes what `once` returned, and gives a number, or a text that says why there is none. */
const row = (name, unit, figure, target) => ({ name, show: units[unit], figure, target });

/** `people` scales a size, and `yardsticks` come from yardsticks.mjs. A group with `repeats` ignores the flag. */
export function groups(people, yardsticks) {
  const [large, huge] = [2e6, 2e7].map(people);
  const [aSecond, thousand, tenThousand] = [1e6, 1e3, 1e4].map(people);
  const tiny = (runs) => replicates("cohort", 100, runs, "--set", "end=2020");
  const cohort = `\`cohort\`, ${count(large)} people`;
  const { "all-senegal": allSenegal, ...lifeCourse } = lifeCourseGroups(people, yardsticks, {
    row,
    count,
    atLeast,
    under,
  });
  const writing = (format, target) => ({
    once: () => run("cohort", large, { events: format, threads: 2 }),
    rows: [
      row(`${cohort}, two threads, writing \`events.${format}\``, "rows", rate, target),
      row("The same, peak memory", "megabytes", (one) => one.megabytes),
    ],
  });
  return {
    ...lifeCourse,
    csv: writing("csv", atLeast(2e6)),
    parquet: writing("parquet"),
    memory: {
      once: () => run("cohort", huge, { threads: 2 }),
      rows: [row(`\`cohort\`, ${count(huge)} people, two threads`, "megabytes", (one) => one.megabytes, under(400))],
    },
    replicates: {
      once: () => ({ bare: timeBareRuns("cohort", aSecond, 10), full: replicates("cohort", aSecond, 10).seconds }),
      rows: [
        row(`\`cohort\`, ${count(aSecond)} people, one of 10 runs in a bare loop`, "seconds", ({ bare }) => bare / 10),
        row("`--replicates 10`, over the bare loop", "ratio", ({ bare, full }) => full / bare, under(1.1)),
      ],
    },
    "replicate-memory": {
      once: () => ({ few: tiny(thousand), many: tiny(tenThousand) }),
      rows: [
        row(`${count(tenThousand)} replicates of 100 people`, "seconds", ({ many }) => many.seconds),
        row("The same, peak memory", "megabytes", ({ many }) => many.megabytes),
        row(
          `The same, over that of ${count(thousand)} replicates`,
          "ratio",
          ({ few, many }) => many.megabytes / few.megabytes,
          atMost(1.2),
        ),
      ],
    },
    ...circularGroups(people, { row, count, under, atMost }),
    ...remittanceGroups(people, { run, row, count, under, atMost }),
    ...dynamicChoiceGroups(people, { run, row, count, under }),
    help: { once: timeHelp, rows: [row("`lifecourse --help`", "seconds", (seconds) => seconds, under(0.3))] },
    // It takes the longest, so it comes last.
    "all-senegal": allSenegal,
  };
}
