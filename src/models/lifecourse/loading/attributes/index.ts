// Reads `attributes`, apart from `on`.
import type { EntrantGroup } from "../../../../population/entrants.js";
import type { AttributeColumn } from "../../../../population/read-attributes.js";
import { type AttributeRule, attributeSettings } from "../../../../processes/attributes/settings.js";
import type { InputReader } from "../../../../tables/read-source.js";
import { isMap } from "../../../../tables/source-schema.js";
import type { Inputs } from "../../inputs.js";
import type { FormulaReader } from "../formulas.js";
import { nameProblem } from "../value-names.js";
import { noteAssignment, readAssignment } from "./formulas.js";

/** Each is eight bytes a person, and a column of two files. */
const MAX_ATTRIBUTES = 200;

const entriesIn = (given: unknown): [string, unknown][] => Object.entries(isMap(given) ? given : {});

/** Checks the attributes' names, and says which columns the tables of people may have. */
export function loadAttributeColumns(given: unknown, formulas: FormulaReader, reader: InputReader): AttributeColumn[] {
  return entriesIn(given).flatMap(([name, value], at) => {
    const problem =
      at < MAX_ATTRIBUTES
        ? nameProblem("attribute", name, formulas.scope)
        : { cause: `there are more than ${MAX_ATTRIBUTES} attributes`, fix: "Make some of them parameters." };
    if (problem === undefined) return { name, hasStart: !isMap(value) || "start" in value };
    reader.findings.errors.push({ ...reader.place(["attributes", name]), ...problem });
    formulas.refused.add(name);
    return [];
  });
}

/** Who needs a first value. */
interface Entrants {
  readonly founders: readonly EntrantGroup[];
  readonly immigrants: readonly EntrantGroup[];
  readonly hasBirths: boolean;
}

/** Those who would have no value without `start`, in words. The reader of a table reports its empty cells. */
function leftWithout(hasAtBirth: boolean, position: number, { founders, immigrants, hasBirths }: Entrants): string[] {
  const lacks = ({ attributes }: EntrantGroup): boolean => Number.isNaN(attributes?.[position] ?? Number.NaN);
  return [
    ...(founders.some(lacks) ? ["the starting people"] : []),
    ...(immigrants.some(lacks) ? ["immigrants"] : []),
    ...(hasBirths && !hasAtBirth ? ["newborns"] : []),
  ];
}

/** Reads each attribute's first value. `withChanges` completes them. */
export function loadAttributes(
  given: unknown,
  columns: readonly AttributeColumn[],
  entrants: Entrants,
  formulas: FormulaReader,
  reader: InputReader,
): Pick<Inputs, "attributes"> {
  const { errors, notes } = reader.findings;
  const byName = new Map(entriesIn(given));
  const attributes = columns.flatMap(({ name, hasStart }, position): AttributeRule[] => {
    const settings = attributeSettings.safeParse(byName.get(name)).data;
    if (settings === undefined) return [];
    const [start, written] = (["start", "atBirth"] as const).map((key) => {
      const text = settings[key];
      return text === undefined
        ? undefined
        : readAssignment(text, [name, key], { hasMother: key === "atBirth" }, formulas, reader);
    });
    const lacking = hasStart ? [] : leftWithout(settings.atBirth !== undefined, position, entrants);
    if (lacking.length > 0) {
      errors.push({
        ...reader.place(["attributes", name]),
        cause: `${name} has no \`start\`, so ${lacking.join(" and ")} have no value for it`,
        fix: `Add \`start\`. Otherwise give every table of people a column \`${name}\`, and newborns \`atBirth\`.`,
      });
    }
    if (written && !entrants.hasBirths) {
      notes.push({ ...written.place, cause: `nobody is born in the run, so \`atBirth\` of ${name} is unused` });
    }
    const atBirth = entrants.hasBirths ? written : undefined;
    for (const one of [start, atBirth]) if (one) noteAssignment(one, formulas);
    return [{ name, ...(start && { start }), ...(atBirth && { atBirth }), on: [], movesRates: false }];
  });
  return attributes.length > 0 ? { attributes } : {};
}
