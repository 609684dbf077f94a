// Reads each attribute's `on`, which may name any event that the rest of the scenario has.

import { COUNTRY } from "../../../../engine/dimensions.js";
import { readsOf } from "../../../../engine/formulas/formula.js";
import { SELF } from "../../../../formulas/names.js";
import type { Scope } from "../../../../formulas/scope.js";
import type { AttributeRule, ChangeRule } from "../../../../processes/attributes/settings.js";
import { type NamedEvents, wordsOf } from "../../../../processes/event-words.js";
import type { Process } from "../../../../processes/user/types.js";
import { suggest } from "../../../../tables/nearest.js";
import type { InputReader } from "../../../../tables/read-source.js";
import type { Inputs } from "../../inputs.js";
import type { FormulaReader } from "../formulas.js";
import { lifecourseKeys } from "../schema.js";
import { eventsOf } from "../tables/events.js";
import { noteAssignment, readAssignment } from "./formulas.js";

/** The event that changes `country`. */
const MIGRATION = "migration";

function scopeOf(events: NamedEvents, scope: Scope): Partial<Scope> {
  const { names, refused } = wordsOf(events);
  return { names, refused: new Map([...(scope.refused ?? []), ...refused]) };
}

function readChanges(
  name: string,
  given: Readonly<Record<string, string | number>>,
  known: ReadonlyMap<string, NamedEvents>,
  formulas: FormulaReader,
  reader: InputReader,
): ChangeRule[] {
  return Object.entries(given).flatMap(([key, text]) => {
    const refuse = (cause: string, fix: string): [] => {
      reader.findings.errors.push({ ...reader.place(["attributes", name, "on", key]), cause, fix });
      return [];
    };
    const events = known.get(key) ?? (key === COUNTRY.name ? known.get(MIGRATION) : undefined);
    if (events === undefined) {
      return refuse(`"${key}" is no dimension or event of this scenario`, suggest(key, [...known.keys()]));
    }
    if (key !== events.name && Object.hasOwn(given, events.name)) {
      return refuse(`\`${key}\` and \`${events.name}\` are the same events`, "Keep one.");
    }
    const value = readAssignment(text, [name, "on", key], scopeOf(events, formulas.scope), formulas, reader);
    if (value === undefined) return [];
    noteAssignment(value, formulas);
    return { events, value };
  });
}

/** The attributes that rates read, and those that these rest on. */
function movingRates(rules: readonly AttributeRule[], readByRates: ReadonlySet<string>): Set<string> {
  const found = new Set(readByRates);
  for (const name of found) {
    const { start, on = [] } = rules.find((rule) => rule.name === name) ?? {};
    const reads = [start, ...on.map(({ value }) => value)].flatMap((one) => (one ? readsOf(one.formula) : []));
    for (const one of reads) if (one.who === SELF && one.what === "attribute") found.add(one.name as string);
  }
  return found;
}

/** Notes where `start` looks like the value at birth, though some people enter after events that would change it. */
function noteLateStart({ name, start, on }: AttributeRule, inputs: Inputs, reader: InputReader): void {
  const position = inputs.attributes?.findIndex((rule) => rule.name === name) ?? -1;
  const isLate = [...inputs.founders, ...inputs.immigrants].some(
    ({ age, attributes }) => age.high > 0 && Number.isNaN(attributes?.[position] ?? Number.NaN),
  );
  if (on.length === 0 || !isLate || start === undefined || readsOf(start.formula).length > 0) return;
  reader.findings.notes.push({
    ...start.place,
    cause: `founders and immigrants enter with ${name} = ${start.text}, whatever happened to them before`,
    fix: "If their age or states should count, read those in `start`.",
  });
}

/** The inputs with their attributes complete. The rest of the scenario must be sound, and its rates have been read. */
export function withChanges(
  inputs: Inputs,
  given: unknown,
  formulas: FormulaReader,
  reader: InputReader,
  processes: readonly Process[],
): Inputs {
  if (inputs.attributes === undefined) return inputs;
  const settings = lifecourseKeys.attributes.parse(given) ?? {};
  let events: Map<string, NamedEvents> | undefined;
  const rules = inputs.attributes.map((rule) => {
    const { on } = settings[rule.name];
    if (on === undefined) return rule;
    events ??= eventsOf(inputs, processes);
    return { ...rule, on: readChanges(rule.name, on, events, formulas, reader) };
  });
  for (const rule of rules) noteLateStart(rule, inputs, reader);
  const moving = movingRates(rules, formulas.actingAttributes);
  const attributes = rules.map((rule) => ({ ...rule, movesRates: moving.has(rule.name) }));
  return { ...inputs, attributes, ...(formulas.reads && { formulaReads: formulas.reads }) };
}
