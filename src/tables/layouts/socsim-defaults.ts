import { type Block, isSameSubject, type RateFile, type Subject } from "./socsim-file.js";

// These are the rules of `fill_rate_gaps` in rsocsim's load.cpp. Where they reach no block, the rate is zero.

/** SOCSIM's marital statuses, in the order in which they fall back. */
const STATUSES = ["single", "divorced", "widowed", "married", "cohabiting"];
/** SOCSIM has rates for parities 0 to 9, and the last holds for all above it. */
const PARITIES = 10;

/** The status whose block stands in for a missing one in group 1. Only for deaths do the married have one. */
function statusBefore({ event, status }: Subject): string | undefined {
  return status === "married" && event !== "death" ? undefined : STATUSES[STATUSES.indexOf(status) - 1];
}

/** The subject whose rates stand in for missing ones: the group before, or in group 1 the status before. */
function fallbackOf(subject: Subject): Subject | undefined {
  if (subject.group > 1) return { ...subject, group: subject.group - 1 };
  const status = statusBefore(subject);
  return status === undefined ? undefined : { ...subject, status };
}

const listed = ({ blocks }: RateFile, subject: Subject, parity: number): Block | undefined =>
  blocks.find((block) => isSameSubject(block, subject) && block.parity === parity);

/** The block that SOCSIM uses for this subject at this parity, which is 0 for all events but births. */
export function blockFor(file: RateFile, subject: Subject, parity = 0): Block | undefined {
  const own = listed(file, subject, parity);
  if (own) return own;
  // A status that falls back on another takes only its parity 0.
  if (subject.group === 1 && parity > 0) return blockFor(file, subject, parity - 1);
  // Before the gaps are filled, `adjust_birth_for_bint` copies one block of parity 1 or more into the gap above it.
  const copied = parities(file).find((at) => at > 1 && !listed(file, subject, at) && listed(file, subject, at - 1));
  if (parity === copied) return listed(file, subject, parity - 1);
  const fallback = fallbackOf(subject);
  return fallback && blockFor(file, fallback, parity);
}

/** The parities that can have birth rates of their own. */
export function parities({ blocks }: RateFile): number[] {
  const length = blocks.reduce((most, { parity }) => Math.max(most, Math.min(parity, 30) + 1), PARITIES);
  return Array.from({ length }, (_, parity) => parity);
}

/** A subject that falls back on a block by duration is by duration too. */
export function isByDuration(file: RateFile, subject: Subject): boolean {
  if (file.byDuration.some((other) => isSameSubject(other, subject))) return true;
  const fallback = listed(file, subject, 0) ? undefined : fallbackOf(subject);
  return fallback !== undefined && isByDuration(file, fallback);
}

/** A factor belongs to its own subject, and does not pass to those that fall back on it. */
export function factorFor({ factors }: RateFile, subject: Subject): number {
  return factors.findLast((other) => isSameSubject(other, subject))?.factor ?? 1;
}
