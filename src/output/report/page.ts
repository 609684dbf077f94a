import type { FinishedRun } from "../finished-run.js";
import { describeSample, formatSpan, headlines } from "../headlines.js";
import type { Pause } from "../report-room.js";
import { entryOfRun } from "../run-record.js";
import { type DrawnSection, framedPage } from "./frame.js";
import { overview } from "./overview.js";
import { published } from "./published.js";
import { repeat } from "./repeat.js";
import { replicatesSection } from "./replicates.js";
import { userTableSections } from "./user-tables.js";
import { warnings } from "./warnings.js";

/** A run's `report.html`, with the sections that it has something for. */
export async function reportPage(run: FinishedRun, pause: Pause = async () => {}): Promise<string> {
  const { name, record } = run;
  const entry = await entryOfRun(record);
  const { SECTIONS } = await entry.charts();
  const headlinesOfModel = (await entry.headlines?.())?.HEADLINES;
  const replicates = replicatesSection(headlinesOfModel);
  const declared = userTableSections(run);
  const sections: DrawnSection[] = [];
  for (const section of [warnings, replicates, ...SECTIONS, published, repeat]) {
    await pause();
    const { title } = section;
    // Neighbours with the same title share one heading, so that several processes can fill one section.
    const earlier = sections.at(-1)?.title === title ? sections.pop() : undefined;
    sections.push({ title, blocks: [...(earlier?.blocks ?? []), ...section.blocks(run)] });
    if (section === warnings) sections.push(...declared);
  }
  const runs = run.replicates?.runs.toLocaleString("en");
  return framedPage({
    title: name,
    subtitle: `${formatSpan(run).replace(/^s/, "S")}. ${runs ? `${runs} runs. Replicate 0 has ` : ""}${describeSample(run)}`,
    opening: runs ? undefined : overview(headlines(run, headlinesOfModel)),
    sections,
    footer: runs
      ? `${runs} runs of lifecourse ${record.version}, from seed ${record.seed}. "${replicates.title}" ${declared.length > 0 ? "and the scenario's own tables are" : "is"} of them all. The other sections are of replicate 0, which has that seed itself.`
      : `One run of lifecourse ${record.version}, with seed ${record.seed}. Its figures carry sampling error: another seed gives slightly different ones, and the smaller the sample, the more they differ.`,
  }).render(pause);
}
