import { COUNTRY, combinationsOf, type Dimension, SEX } from "../../../engine/dimensions.js";
import { headcount } from "../../../tables/cells.js";
import { COUNTERS } from "../../../tables/counters.js";
import type { InputReader } from "../../../tables/read-source.js";
import { texts } from "../../../tables/source-schema.js";
import { stateList } from "./schema.js";

const MAX_JOINT_STATES = 10_000_000;
/** A dimension's moves are listed by the state left and the state entered. */
const MAX_VALUES = 5000;

/** What everyone has without a dimension. */
const BUILT_IN = [SEX.name, COUNTRY.name, ...COUNTERS, "age", "year", "duration"];

/** A dimension's name becomes a column and an event, so it must differ from the fixed ones. */
const RESERVED = new Set([
  ...BUILT_IN,
  ..."person born entered left reason mother father spouse time event from to other detail".split(" "),
  ..."count population rate id weight occurrences exposure low high file rows schedule".split(" "),
  ..."death birth immigration emigration return retirement stage migration migration-failed prototype".split(" "),
]);

export interface States {
  readonly dimensions: readonly Dimension[];
  /** Dimensions that were refused. Whatever uses one cannot be checked, and is not blamed. */
  readonly refused: readonly string[];
}

/** `hasCountries` says whether people can go abroad, which doubles the joint states. */
export function loadStates(
  given: Readonly<Record<string, unknown>>,
  reader: InputReader,
  hasCountries: boolean,
): States {
  const { errors } = reader.findings;
  const dimensions: Dimension[] = [];
  const refused: string[] = [];
  for (const [name, list] of Object.entries(given)) {
    const refuse = (cause: string, fix: string): void => {
      errors.push({ ...reader.place(["states", name]), cause, fix });
    };
    const parsed = stateList.safeParse(list).data;
    const values = texts(parsed ?? []);
    const distinct = new Set<string>();
    const twice = values.find((value) => distinct.has(value) || !distinct.add(value));
    if (twice !== undefined) refuse(`states.${name} lists "${twice}" twice`, "List each state once.");
    if (distinct.has("")) refuse(`states.${name} has a state with no name`, "Name it: an empty cell means any state.");

    if (BUILT_IN.includes(name)) {
      refuse(
        `a dimension cannot be named "${name}", which is built in`,
        "Remove it: tables can have that column anyway.",
      );
      continue;
    }
    if (RESERVED.has(name.toLowerCase()) || name in Object.prototype) {
      refuse(`a dimension cannot be named "${name}", which already has a meaning`, `Rename it, say to ${name}State.`);
    } else if (!/^\p{L}[\p{L}\p{M}\p{N}_-]*$/u.test(name)) {
      refuse(`a dimension cannot be named "${name}"`, "Begin with a letter, and go on with letters, digits, _ or -.");
    } else if (values.length > MAX_VALUES) {
      const cause = `states.${name} lists ${headcount(values.length)} states; the limit is ${headcount(MAX_VALUES)}`;
      refuse(cause, "Merge some states, or split the dimension into two.");
    } else if (parsed) {
      dimensions.push({ name, values: [...new Set(values)] });
      continue;
    }
    refused.push(name);
  }
  const joint = combinationsOf([SEX, ...dimensions, ...(hasCountries ? [COUNTRY] : [])]);
  if (joint <= MAX_JOINT_STATES) return { dimensions, refused };
  errors.push({
    ...reader.place(["states"]),
    cause: `with sex${hasCountries ? " and country" : ""}, these dimensions make ${headcount(joint)} joint states; the limit is ${headcount(MAX_JOINT_STATES)}`,
    fix: "Merge some states, or drop a dimension.",
  });
  return { dimensions: [], refused: Object.keys(given) };
}
