import { COUNTRY, type Dimension, SEX } from "../../../engine/dimensions.js";
import { byYear, type Series } from "../../../engine/series.js";
import { retirementSettings } from "../../../processes/retirement/index.js";
import type { AgeChange, BirthRule } from "../../../processes/state-rules/rules.js";
import {
  ageChangeSettings,
  type BirthRuleSettings,
  birthRuleSettings,
} from "../../../processes/state-rules/settings.js";
import { entriesOf } from "../../../tables/entries.js";
import type { InputReader } from "../../../tables/read-source.js";
import { isMap, type KeyPath } from "../../../tables/source-schema.js";
import type { Inputs } from "../inputs.js";
import { ConditionReader } from "./conditions.js";
import type { States } from "./states.js";

type Given = Readonly<Record<string, unknown>>;
type Placed<Entry> = Entry & { readonly path: KeyPath };

const ROUNDING = 1e-9;

/** The first sum that is wrong, in words. Series are straight between their years, so only those need a look. */
function wrongSum(all: readonly Series[], isWrong: (sum: number) => boolean): string | undefined {
  const years = all.flatMap((series) => (typeof series === "number" ? [] : Object.keys(series).map(Number)));
  for (const year of years.length > 0 ? years.sort((a, b) => a - b) : [0]) {
    const sum = all.reduce((total: number, series) => total + byYear(series)(year), 0);
    if (isWrong(sum)) return `${Number(sum.toPrecision(10))}${years.length > 0 ? ` in ${year}` : ""}`;
  }
  return undefined;
}

/** A dimension that a rule may set. */
function settable(name: string, path: KeyPath, read: ConditionReader): Dimension | undefined {
  if (name === "marital" && read.hasMarket) {
    const cause = "with `marriageMarket`, only weddings, divorces and deaths set `marital`";
    return read.refuse(path, { cause, fix: "Remove the rule, and use `rates.marital`." });
  }
  if (name !== SEX.name && name !== COUNTRY.name) return read.dimension(name, path);
  const owner = name === SEX.name ? "`sexRatio`" : "the `migration` block";
  return read.refuse(path, { cause: `${name} is set by ${owner} alone`, fix: "Name a dimension under `states`." });
}

function readBirthRule(rule: BirthRuleSettings, path: KeyPath, dimension: Dimension, read: ConditionReader): BirthRule {
  const { name, values } = dimension;
  const plain = { dimension: name, inherit: [], cases: [] };
  if ([rule.inherit, rule.shares, rule.cases].filter(Boolean).length !== 1 || (rule.otherwise && !rule.inherit)) {
    read.refuse(path, {
      cause: `${path.join(".")} needs exactly one of \`shares\`, \`cases\` and \`inherit\``,
      fix: "Keep one. Beside `inherit`, shares for an unknown parent go under `otherwise`.",
    });
    return plain;
  }
  if (rule.inherit) {
    if (rule.inherit === "father") read.needFathers([...path, "inherit"]);
    const next = rule.otherwise === "mother" ? ({ inherit: "mother" } as const) : rule.otherwise;
    const rest = next ? readBirthRule(next, [...path, "otherwise"], dimension, read) : plain;
    return { ...rest, inherit: [rule.inherit, ...rest.inherit] };
  }

  const before = read.faults;
  const cases = (rule.cases ?? [{ where: {}, shares: rule.shares ?? {} }]).map((one, index) => {
    const at = rule.cases ? [...path, "cases", index] : path;
    const when = read.condition(one.where, [...at, "where"]);
    for (const own of Object.keys(when.self).filter((own) => own !== SEX.name)) {
      const fix = `Use \`sex\`, or a parent's state, as in \`mother: { ${own}: … }\`.`;
      read.refuse([...at, "where", own], { cause: `a newborn's shares cannot depend on its own ${own}`, fix });
    }
    for (const value of Object.keys(one.shares)) read.values(value, dimension, [...at, "shares", value]);
    const sum = wrongSum(Object.values(one.shares), (total) => Math.abs(total - 1) > ROUNDING);
    if (sum) {
      const cause = `the shares of ${name} at birth add to ${sum}`;
      read.refuse([...at, "shares"], { cause, fix: "Make them add to 1, with the first state's among them." });
    }
    return { when, shares: values.map((value) => (Object.hasOwn(one.shares, value) ? one.shares[value] : 0)), at };
  });
  for (const [met, words] of read.faults > before ? [] : read.meetings(cases)) {
    if (met.length === 0) {
      read.refuse([...path, "cases"], { cause: `no case gives ${name} at birth for ${words}`, fix: "Add one." });
    } else if (met.length > 1) {
      const cause = `${read.cite(met[0].at)} and ${read.cite(met[1].at)} both cover ${words}`;
      read.refuse(met[1].at, { cause, fix: "Narrow the `where` of one." });
    }
  }
  return { ...plain, cases: cases.map(({ when, shares }) => ({ when, shares })) };
}

function readAgeChange(value: unknown, path: KeyPath, given: Given, read: ConditionReader): Placed<AgeChange>[] {
  const entry = ageChangeSettings.safeParse(value).data;
  const dimension = entry && settable(entry.dimension, [...path, "dimension"], read);
  if (!entry || !dimension) return [];
  const { name, values } = dimension;
  const { age, probability } = entry;
  const before = read.faults;
  const [to] = read.values(entry.to, dimension, [...path, "to"]);
  const others = values.filter((other) => other !== to);
  const from = entry.from === undefined ? others : read.values(entry.from, dimension, [...path, "from"]);
  const when = read.condition(entry.where ?? {}, [...path, "where"]);
  if (from.includes(to)) {
    const fix = "Take it out of `from`: whoever does not change stays.";
    read.refuse([...path, "from"], { cause: `a change cannot lead from ${to} to ${to}`, fix });
  }
  if (Object.hasOwn(when.self, name)) {
    read.refuse([...path, "where", name], { cause: `\`where\` names ${name}, which changes`, fix: "Use `from`." });
  }
  const retirement = retirementSettings.safeParse(given.retirement).data;
  if (retirement && name === "employment" && to === "E" && age >= retirement.age) {
    const cause = `nobody can take a job at ${age}, because \`retirement\` ends work at ${retirement.age}`;
    read.refuse([...path, "age"], { cause, fix: "Lower the age, or raise `retirement.age`." });
  }
  if (read.faults > before) return [];
  const self = { ...when.self, [name]: from };
  return [{ dimension: name, age, to: values.indexOf(to), probability, when: { ...when, self }, path }];
}

/** Checks the entries for one age and dimension against each other. */
function checkStep(entries: readonly Placed<AgeChange>[], read: ConditionReader): void {
  for (const [met, words] of read.meetings(entries)) {
    const cited = (some: typeof met): string => some.map(({ path }) => read.cite(path)).join(" and ");
    const twice = met.filter((one) => met.some((other) => other !== one && other.to === one.to));
    const probabilities = met.map(({ probability }) => probability);
    const sum = wrongSum(probabilities, (total) => total > 1 + ROUNDING);
    if (twice.length > 0) {
      const cause = `${cited(twice)} overlap: they give the same change at age ${met[0].age} for ${words}`;
      read.refuse(twice[1].path, { cause, fix: "Narrow the `from` or `where` of one." });
    } else if (sum) {
      const cause = `the probabilities of ${cited(met)} add to ${sum}, for ${words}`;
      read.refuse(met[1].path, { cause, fix: "Make them add to 1 at most." });
    }
  }
}

/** Reads `atBirth` and `atAge`, and checks the states that `budget.wages.multiply` names. */
export function loadStateRules(given: Given, states: States, reader: InputReader): Pick<Inputs, "atBirth" | "atAge"> {
  const read = new ConditionReader(states, reader, "marriageMarket" in given);
  const atBirth = Object.entries(isMap(given.atBirth) ? given.atBirth : {}).flatMap(([name, value]) => {
    const rule = birthRuleSettings.safeParse(value).data;
    const dimension = settable(name, ["atBirth", name], read);
    return rule && dimension ? [readBirthRule(rule, ["atBirth", name], dimension, read)] : [];
  });

  const changes = entriesOf(given.atAge).flatMap(([index, value]) =>
    readAgeChange(value, ["atAge", index], given, read),
  );
  for (const change of changes) {
    const step = changes.filter(({ dimension, age }) => dimension === change.dimension && age === change.age);
    if (step[0] === change) checkStep(step, read);
  }
  const atAge = changes.map(({ path: _, ...change }) => change);

  return { ...(atBirth.length > 0 && { atBirth }), ...(atAge.length > 0 && { atAge }) };
}
