import type { FinishedRun } from "../finished-run.js";
import { describeSample, formatTime } from "../headlines.js";
import { type DrawnSection, framedPage } from "./frame.js";
import { households } from "./households.js";
import { kinship } from "./kinship.js";
import { lifeCourses } from "./life-courses.js";
import { marriage } from "./marriage.js";
import { migration } from "./migration.js";
import { overview } from "./overview.js";
import { population } from "./population.js";
import { rateChecks } from "./rate-checks.js";
import { repeat } from "./repeat.js";
import { replicates } from "./replicates.js";
import type { Section } from "./section.js";
import { verification } from "./verification.js";
import { warnings } from "./warnings.js";

const SECTIONS: readonly Section[] = [
  warnings,
  replicates,
  population,
  lifeCourses,
  marriage,
  households,
  kinship,
  migration,
  rateChecks,
  verification,
  repeat,
];

/** A run's `report.html`, with the sections that it has something for. */
export function reportPage(run: FinishedRun): string {
  const { name, span, record } = run;
  const draw = (section: Section): DrawnSection => ({ title: section.title, blocks: section.blocks(run) });
  const runs = run.replicates?.runs.toLocaleString("en");
  return framedPage({
    title: name,
    subtitle: `${formatTime(span.low)} to ${formatTime(span.high)}. ${runs ? `${runs} runs. Replicate 0 has ` : ""}${describeSample(run)}`,
    opening: runs ? undefined : draw(overview),
    sections: SECTIONS.map(draw),
    footer: runs
      ? `${runs} runs of lifecourse ${record.version}, from seed ${record.seed}. "${replicates.title}" is of them all. The other sections are of replicate 0, which has that seed itself.`
      : `One run of lifecourse ${record.version}, with seed ${record.seed}. Its figures carry sampling error: another seed gives slightly different ones, and the smaller the sample, the more they differ.`,
  });
}
