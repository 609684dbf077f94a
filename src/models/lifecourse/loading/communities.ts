import type { Process } from "../../../processes/user/types.js";
import { headcount } from "../../../tables/cells.js";
import type { InputReader } from "../../../tables/read-source.js";
import { SMALLEST_COMMUNITY } from "../communities/advice.js";
import type { Inputs } from "../inputs.js";
import { linksLives } from "./footprint.js";
import type { Doubt, Loaded } from "./plausibility/doubt.js";
import { lifecourseKeys } from "./schema.js";

/** How many communities the run has. That is 1 where lives are independent, whatever the scenario says. */
export function loadCommunities(
  given: Loaded["given"],
  inputs: Inputs,
  { findings, place }: InputReader,
  processes: readonly Process[],
): number {
  const communities = lifecourseKeys.communities.parse(given.communities) ?? 1;
  if (communities === 1) return 1;
  if (!linksLives(inputs, processes)) {
    const cause = "`communities` changes nothing here: these lives are independent, and already run on threads";
    findings.notes.push({ ...place(["communities"]), cause });
    return 1;
  }
  if (communities > inputs.size) {
    findings.errors.push({
      ...place(["communities"]),
      cause: `there are more communities (${headcount(communities)}) than simulated people at the start (${headcount(inputs.size)})`,
      fix: "Use fewer communities, or a larger --size, which counts the founders of all of them together.",
    });
  }
  return communities;
}

/** Warns where people would have too few others to marry, or to take an event in their place. */
export function smallCommunityDoubts({ inputs: { size, communities }, place }: Loaded): Doubt[] {
  if (communities === undefined || size >= communities * SMALLEST_COMMUNITY) return [];
  const each = Math.floor(size / communities);
  const most = Math.max(1, Math.floor(size / SMALLEST_COMMUNITY));
  return [
    {
      name: "small-communities",
      ...place(["communities"]),
      cause:
        `each community has about ${headcount(each)} ${each === 1 ? "founder" : "founders"}. ` +
        `Under ${headcount(SMALLEST_COMMUNITY)}, people have too few others to meet, which biases results in a way ` +
        "that more communities do not average out",
      fix: `Use --set communities=${most}, or --size ${communities * SMALLEST_COMMUNITY}.`,
    },
  ];
}
