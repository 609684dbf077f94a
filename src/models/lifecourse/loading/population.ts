import { FEMALE, MALE } from "../../../engine/dimensions.js";
import type { Span } from "../../../engine/time.js";
import type { EntrantGroup } from "../../../population/entrants.js";
import { totalCount } from "../../../population/entrants.js";
import type { AttributeColumn } from "../../../population/read-attributes.js";
import { readImmigration, readPopulation } from "../../../population/read-counts.js";
import { belowMaxAge, type EntrantContext, entrantSourceRules } from "../../../population/read-entrants.js";
import { isImmigrantList, readImmigrantList, readPeople } from "../../../population/read-people.js";
import { readSchedule } from "../../../rates/schedules/read-schedule.js";
import { withMigrantAges } from "../../../rates/schedules/spread-totals.js";
import {
  type InputReader,
  readSource,
  type Source,
  type SourceRules,
  type SourceTable,
} from "../../../tables/read-source.js";
import { fileKeys, findParts, findSchedules, isMap, type KeyPath } from "../../../tables/source-schema.js";
import type { Table } from "../../../tables/table.js";
import { cohortSettings, headcountSetting, POPULATION_FORMS } from "./schema.js";
import type { States } from "./states.js";
import { checkWholeAges } from "./whole-ages.js";

const DEFAULT_SIZE = 10_000;

export interface LoadContext extends States {
  /** Its ends are NaN where `start` or `end` was refused, so that no comparison with them finds a fault. */
  readonly run: Span;
  readonly maxAge: number;
  /** Those that a table of people may give. */
  readonly attributes: readonly AttributeColumn[];
  /** The dimensions that `atBirth` sets. */
  readonly drawnAtBirth: readonly string[];
  /** `population.ages`, which holds for every list of people. */
  readonly ages: string | undefined;
  readonly reader: InputReader;
}

/** A source without the tables that use a refused dimension. */
export async function checkableSource(
  given: unknown,
  path: KeyPath,
  rules: SourceRules,
  context: LoadContext,
): Promise<Source> {
  const { reader } = context;
  const source = await readSource(given, path, rules, reader, context.dimensions);
  const misplaced = path.length > 1 ? findParts(given).filter(({ value }) => isMap(value) && "ageAt" in value) : [];
  for (const part of misplaced) {
    const cause = "`ageAt` applies only to `immigration` and `netMigration`";
    reader.findings.errors.push({ ...reader.place([...path, ...part.path, "ageAt"]), cause, fix: "Remove it." });
  }
  const schedules: (SourceTable | undefined)[] = [];
  for (const part of findSchedules(given))
    schedules.push(await readSchedule(part.value, [...path, ...part.path], context));
  const tables = source.tables
    .filter(({ columns }) => !columns.some((name) => context.refused.includes(name)))
    .flatMap((table) => (path[0] === "netMigration" ? (withMigrantAges(table, reader.findings) ?? []) : table));
  const whole = source.whole && tables.length === source.tables.length && !schedules.includes(undefined);
  return { tables: [...tables, ...schedules.filter((table) => table !== undefined)], whole };
}

async function loadEntrants(
  given: unknown,
  path: KeyPath,
  read: (tables: readonly Table[], context: EntrantContext) => EntrantGroup[],
  context: LoadContext,
): Promise<{ groups: EntrantGroup[]; whole: boolean }> {
  const { dimensions, attributes, run, maxAge, reader } = context;
  const { findings } = reader;
  const before = findings.errors.length;
  const { tables, whole } = await checkableSource(given, path, entrantSourceRules(context), context);
  const groups = belowMaxAge(
    read(tables, { dimensions, attributes, run, findings }),
    maxAge,
    reader.place(path),
    findings,
  );
  return { groups, whole: whole && findings.errors.length === before };
}

/** Reads the lists of people in the source `given`, with their ages as the scenario says. */
function listReader(given: unknown, read: typeof readImmigrantList, { ages }: LoadContext): typeof readPopulation {
  return (tables, context) =>
    tables.flatMap((table) => {
      checkWholeAges(table, ages, fileKeys(given).length === 0, context.findings);
      return read(table, { ...context, areAgesCompleted: ages === "completed" });
    });
}

export async function loadImmigrants(given: unknown, context: LoadContext): Promise<EntrantGroup[]> {
  const readLists = listReader(given, readImmigrantList, context);
  const read: typeof readImmigration = (tables, context) => {
    const counts = tables.filter((table) => !isImmigrantList(table));
    const listed = readLists(tables.filter(isImmigrantList), context);
    return [...readImmigration(counts, context), ...listed];
  };
  return given === undefined ? [] : (await loadEntrants(given, ["immigration"], read, context)).groups;
}

/** Splits net migration into those who come and those who go. */
export async function loadNetMigration(
  given: unknown,
  context: LoadContext,
): Promise<{ arrivals: EntrantGroup[]; departures: EntrantGroup[] }> {
  const read: typeof readImmigration = (tables, context) => readImmigration(tables, { ...context, isNet: true });
  // Those who leave are not chosen by their attributes, so the table can have none.
  const plain = { ...context, attributes: [] };
  const groups = given === undefined ? [] : (await loadEntrants(given, ["netMigration"], read, plain)).groups;
  return {
    arrivals: groups.filter(({ count }) => count > 0),
    departures: groups.filter(({ count }) => count < 0).map((group) => ({ ...group, count: -group.count })),
  };
}

export async function loadFounders(
  given: unknown,
  context: LoadContext,
): Promise<{ founders: EntrantGroup[]; size: number }> {
  const { dimensions, run, reader } = context;
  const refuse = (key: KeyPath, cause: string, fix: string): void => {
    reader.findings.errors.push({ ...reader.place(["population", ...key]), cause, fix });
  };
  let founders: EntrantGroup[] = [];
  let size = 0;
  if (!isMap(given)) return { founders, size };
  const forms = POPULATION_FORMS.filter((form) => form in given);
  if (forms.length === 0) {
    refuse([], "`population` needs one of `cohort`, `table` and `people`", "Add one, as in `cohort: { size: 10000 }`.");
  } else if (forms.length > 1) {
    refuse([], `\`population\` has ${forms.map((form) => `\`${form}\``).join(" and ")}`, "Keep one of them.");
  } else if (forms[0] === "cohort" && "size" in given) {
    refuse(["size"], "population.size does not apply to a cohort", "Set population.cohort.size.");
  }

  if (forms[0] === "table" && context.ages === "exact") {
    const cause =
      "`population.ages` applies only to lists of people: a table's counts are spread over their age groups";
    reader.findings.notes.push({ ...reader.place(["population", "ages"]), cause });
  }

  const cohort = cohortSettings.safeParse(given.cohort).data;
  if (cohort) {
    const newborn = {
      states: dimensions.map(({ name }) => (context.drawnAtBirth.includes(name) ? -1 : 0)),
      age: { low: 0, high: 0 },
      time: { low: run.low, high: run.low },
    };
    const women = cohort.size * cohort.female;
    size = cohort.size;
    founders = [
      { count: women, sex: FEMALE, ...newborn },
      { count: size - women, sex: MALE, ...newborn },
    ];
  }
  for (const form of forms.filter((form) => form !== "cohort")) {
    const read = form === "table" ? readPopulation : listReader(given[form], readPeople, context);
    const { groups, whole } = await loadEntrants(given[form], ["population", form], read, context);
    if (whole && groups.length === 0) {
      refuse([form], `population.${form} leaves nobody at the start`, "Give it at least one person below `maxAge`.");
    }
    const total = totalCount(groups);
    const small = total < DEFAULT_SIZE && total > 0.5 && Math.abs(total - Math.round(total)) < 1e-6;
    founders = groups;
    size =
      headcountSetting.safeParse(given.size).data ?? (form === "people" || small ? Math.round(total) : DEFAULT_SIZE);
  }
  return { founders, size };
}
