// `where` on `align`: the people whose events a total counts.

import type { z } from "zod";
import { COUNTRY, HOME, SEX } from "../../../engine/dimensions.js";
import type { Span } from "../../../engine/time.js";
import { union } from "../../../rates/bounds.js";
import { findDimension, parseLevels } from "../../../rates/levels.js";
import type { Alignment } from "../../../rates/rate-table.js";
import { namedSpans } from "../../../rates/read-adjustments.js";
import { brief } from "../../../tables/cells.js";
import { suggest } from "../../../tables/nearest.js";
import type { Problem } from "../../../tables/problems.js";
import { type KeyPath, type scalars, texts } from "../../../tables/source-schema.js";
import type { LoadContext } from "./population.js";

export type Group = Pick<Alignment, "states" | "ages">;

/** The group that an entry's `where` names. Undefined once a fault has been reported. */
export function readGroup(
  where: Readonly<Record<string, z.infer<typeof scalars>>>,
  rate: string,
  path: KeyPath,
  hasCountries: boolean,
  { dimensions, reader }: LoadContext,
): Group | undefined {
  const { errors } = reader.findings;
  const before = errors.length;
  const names = [COUNTRY.name, ...dimensions.map(({ name }) => name)].filter((name) => name !== rate);
  const instead = new Map([
    [SEX.name, "Put `sex` beside `where`."],
    ["cause", "Put `cause` beside `where`."],
    ["year", "The years are those of `totals`."],
    [rate, "Name the state that is left `from`."],
  ]);
  const states = new Map<string, number[]>();
  let ages: Span[] | undefined;
  for (const [name, given] of Object.entries(where)) {
    const place = reader.place([...path, name]);
    const refuse = (problem: Problem): [] => {
      errors.push({ ...place, ...problem });
      return [];
    };
    if (name === "age") ages = namedSpans("age", texts(given), place, reader.findings);
    else if (names.includes(name)) {
      const levels = texts(given).flatMap((text) => {
        const span = parseLevels(text, name, findDimension(name, dimensions));
        return "low" in span ? span.low : refuse(span);
      });
      if (name !== COUNTRY.name || hasCountries)
        states.set(
          name,
          [...new Set(levels)].sort((a, b) => a - b),
        );
      else if (!levels.includes(HOME))
        refuse({ cause: "without `migration` nobody is abroad", fix: "Remove the entry." });
    } else {
      const fix = instead.get(name) ?? suggest(name, [...names, "age"]);
      refuse({ cause: `a total cannot be narrowed by "${name}"`, fix });
    }
  }
  if (errors.length > before) return undefined;
  // In the order of `states`, so that the order of the keys changes nothing.
  const named = names.filter((name) => states.has(name)).map((name) => [name, states.get(name)]);
  return { ...(named.length > 0 && { states: Object.fromEntries(named) }), ...(ages && { ages: union(ages) }) };
}

/** Whether anyone can be in both groups. */
export function groupsMeet(a: Group, b: Group): boolean {
  const agesMeet = (one: Span): boolean => b.ages?.some(({ low, high }) => low < one.high && one.low < high) ?? true;
  return (
    (a.ages?.some(agesMeet) ?? true) &&
    Object.entries(a.states ?? {}).every(
      ([name, levels]) => b.states?.[name]?.some((one) => levels.includes(one)) ?? true,
    )
  );
}

/** A group's part of the name of its factor, as `north` and `age`, `65`, `up`. */
export function wordsOfGroup({ states = {}, ages }: Group, { dimensions }: LoadContext): string[] {
  const last = ({ high }: Span): string => (high === Infinity ? "up" : brief(Number.isInteger(high) ? high - 1 : high));
  return [
    ...Object.entries(states).flatMap(([name, levels]) =>
      levels.map((level) => findDimension(name, dimensions)?.values[level] as string),
    ),
    ...(ages ? ["age", ...ages.flatMap((span) => [brief(span.low), last(span)])] : []),
  ];
}
