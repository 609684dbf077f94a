import type { Section } from "../../charts/section.js";
import { SECTIONS as circular } from "../../models/circular/charts/index.js";
import { SECTIONS as dynamicChoice } from "../../models/dynamic-choice/charts/index.js";
import { kinship } from "../../models/lifecourse/charts/kinship.js";
import { lifeCourses } from "../../models/lifecourse/charts/life-courses.js";
import { population } from "../../models/lifecourse/charts/population.js";
import { rateChecks } from "../../models/lifecourse/charts/rate-checks.js";
import { verification } from "../../models/lifecourse/charts/verification.js";
import { DEFAULT_MODEL } from "../../models/registry.js";
import { SECTIONS as remittances } from "../../models/remittances/charts/index.js";
import { households } from "../../processes/households/charts.js";
import { marriage } from "../../processes/marriage/charts.js";
import { migration } from "../../processes/migration/charts.js";
import type { FinishedRun } from "../finished-run.js";
import { describeSample, formatSpan } from "../headlines.js";
import { stopIfAborted } from "../stop-if-aborted.js";
import { type DrawnSection, framedPage } from "./frame.js";
import { overview } from "./overview.js";
import { published } from "./published.js";
import { repeat } from "./repeat.js";
import { replicates } from "./replicates.js";
import { warnings } from "./warnings.js";

/** Each model's own, by its name. */
const SECTIONS: Readonly<Record<string, readonly Section[]>> = {
  circular,
  "dynamic-choice": dynamicChoice,
  lifecourse: [population, lifeCourses, marriage, households, kinship, migration, rateChecks, verification],
  remittances,
};

/** A run's `report.html`, with the sections that it has something for. */
export async function reportPage(run: FinishedRun, signal?: AbortSignal): Promise<string> {
  const { name, record } = run;
  const draw = (section: Section): DrawnSection => ({ title: section.title, blocks: section.blocks(run) });
  const ofModel = SECTIONS[String(record.scenario.model ?? DEFAULT_MODEL)];
  const sections: DrawnSection[] = [];
  for (const section of [warnings, replicates, ...ofModel, published, repeat]) {
    await stopIfAborted(signal);
    sections.push(draw(section));
  }
  const runs = run.replicates?.runs.toLocaleString("en");
  return framedPage({
    title: name,
    subtitle: `${formatSpan(run).replace(/^s/, "S")}. ${runs ? `${runs} runs. Replicate 0 has ` : ""}${describeSample(run)}`,
    opening: runs ? undefined : draw(overview),
    sections,
    footer: runs
      ? `${runs} runs of lifecourse ${record.version}, from seed ${record.seed}. "${replicates.title}" is of them all. The other sections are of replicate 0, which has that seed itself.`
      : `One run of lifecourse ${record.version}, with seed ${record.seed}. Its figures carry sampling error: another seed gives slightly different ones, and the smaller the sample, the more they differ.`,
  }).render(signal);
}
