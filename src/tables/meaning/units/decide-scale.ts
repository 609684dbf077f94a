// The scale of a table's numbers: rates per 1,000, say, or people in thousands.
import { headcount } from "../../cells.js";
import type { TableReading } from "../table-reading.js";
import type { Hint } from "../words/hints.js";
import { type Evidence, isClose } from "./evidence.js";
import { answersTo, settle } from "./settle.js";

type Key = "per" | "unit";

/** An option settles what titles and notes leave open. It cannot overrule a heading that all the evidence agrees with. */
function checkOption(key: Key, given: number, evidence: readonly Evidence[], reading: TableReading): void {
  const stating = evidence.filter(({ hints }) => answersTo(key, hints).length > 0);
  if (stating.length === 0 || stating.some(({ hints }) => answersTo(key, hints).includes(given))) return;
  const firm = stating.find(({ origin }) => origin === "heading" || origin === "numbers" || origin === "cell");
  const { words, hints, row } = firm ?? stating[0];
  const cause = `\`${key}\` is ${given}, and ${words} says ${answersTo(key, hints).map(headcount).join(" or ")}`;
  if (firm) reading.refuse(cause, `Remove \`${key}\`, or mend the table.`, row);
  else if (given === 1) reading.note(cause, row);
  else reading.warn(cause, `\`${key}\` is used. Remove it if the table is right.`, row);
}

/** Which hints count. In a table of several measures, a title's "per 100,000" may be about any of them. */
function weigher(key: Key, evidence: readonly Evidence[], reading: TableReading): (one: Evidence) => readonly Hint[] {
  const measured = evidence.filter(({ origin }) => origin === "numbers").flatMap(({ hints }) => hints);
  const isProved = measured.some(({ facet, isLoose }) => facet === key && !isLoose);
  const isHeaded = evidence.some(
    (one) => isClose(one) && one.origin !== "numbers" && answersTo(key, one.hints).length > 0,
  );
  return (one) => {
    if (isClose(one)) return one.hints;
    if (isProved || (reading.hasSeveralMeasures && isHeaded)) return [];
    const isUnchecked = reading.hasSeveralMeasures && measured.length === 0;
    return isUnchecked
      ? one.hints.map(({ facet, value, mentioned }) => ({ facet, mentioned: value ?? mentioned }))
      : one.hints;
  };
}

/** What the numbers are per, or in units of. Undefined if nothing says. */
export function scaleOf(key: Key, evidence: readonly Evidence[], reading: TableReading): number | undefined {
  const given = reading.request.options[key];
  if (given !== undefined) {
    // A cell that shows 1.5% is 0.015, and an option that agrees, or is 1, does not scale it again.
    const cells = evidence.filter(({ origin }) => origin === "cell");
    const [own] = answersTo(
      key,
      cells.flatMap(({ hints }) => hints),
    );
    if (own === undefined || given !== 1) checkOption(key, given, own === undefined ? evidence : cells, reading);
    return own ?? given;
  }
  const say = (value: number): string => `${key === "per" ? "per" : "in units of"} ${headcount(value)}`;
  const fix = (values: readonly number[]): string => {
    const scales = [...new Set(values)].filter((value) => value !== 1);
    const offers = (scales.length > 0 ? scales : [1000]).map((value) => `\`${key}: ${value}\` if ${say(value)}`);
    return `Say what they are: ${offers.join(", ")}, or \`${key}: 1\` if ${key === "per" ? "plain rates or probabilities" : "single people"}.`;
  };
  return settle({ facet: key, hints: weigher(key, evidence, reading), say, fix }, evidence, reading);
}

/** As `scaleOf`, for rates. "In thousands" is no unit of theirs, though it may be a loose way to say per 1,000. */
export function scaleOfRates(evidence: readonly Evidence[], reading: TableReading): number | undefined {
  const doubted = evidence.map((one) => {
    const [unit] = answersTo("per", one.hints).length > 0 ? [] : answersTo("unit", one.hints);
    const mayBePer = unit !== undefined && (isClose(one) || (one.origin === "title" && !reading.hasSeveralMeasures));
    return mayBePer ? { ...one, hints: [...one.hints, { facet: "per" as const, mentioned: unit }] } : one;
  });
  return scaleOf("per", doubted, reading);
}
