import { type ChartedRun, tableRows } from "./charted-run.js";

/** A sentence, with a space before it, for a chart that shows only one of several communities. It is otherwise empty. */
export function firstCommunityNote(run: ChartedRun, subjectAndVerb: string): string {
  const { length } = tableRows(run, "communities");
  return length > 1 ? ` ${subjectAndVerb} of the first of ${length.toLocaleString("en")} communities.` : "";
}
