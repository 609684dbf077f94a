// The expected values of a scenario's own tables.

import { sumOf } from "../../../engine/collections.js";
import { HOME } from "../../../engine/dimensions.js";
import { substitute } from "../../../engine/formulas/build.js";
import { isStepwise, nextBreakOf } from "../../../engine/formulas/calculus.js";
import { type Formula, movesWithTime, number, type Read, readsOf } from "../../../engine/formulas/formula.js";
import { bind, Constant, type Term } from "../../../engine/formulas/terms.js";
import type { EventKind } from "../../../engine/journal.js";
import { SELF } from "../../../formulas/names.js";
import type { WrittenFormula } from "../../../formulas/scope.js";
import {
  EVENT,
  EventInHand,
  type EventWord,
  kindsNamed,
  type NamedEvents,
  wordRead,
} from "../../../processes/event-words.js";
import { InputError } from "../../../tables/problems.js";
import type { RunOptions } from "../../outcome.js";
import { Pace } from "../../pace.js";
import type { UserTable } from "../../user-tables.js";
import { MomentAdder, type Source } from "../own-tables/adders.js";
import { Cells } from "../own-tables/cells.js";
import { type DeclaredTable, type Figure, placingOf, readsFrom, type Sum, sheetsOf } from "../own-tables/declared.js";
import { userTableOf } from "../own-tables/rows.js";
import { NOT_FINITE_FIX } from "../own-tables/sources.js";
import { INSTANT } from "./chain.js";
import { type Layout, Projection } from "./projection.js";
import type { CohortWatcher } from "./watcher.js";

/** A curve is read in the middle of steps. They are as many a year as this many readings allow, within these bounds. */
const USUAL_READINGS = 5e6;
const STEPS_A_YEAR = { least: 4, most: 256 };
/** The equations take two breaks this close for one. */
const SHORTEST_STEP = 100 * INSTANT;

export interface ExpectedTables {
  readonly userTables: readonly UserTable[];
  /** One for each table or measure that is left out. */
  readonly warnings: readonly string[];
  /** A sentence, or empty where the tables are as exact as the rest. */
  readonly accuracy: string;
}

const isKnown = ({ who, what }: Read): boolean => who === EVENT || (who === SELF && ["state", "born"].includes(what));

/** The first name in a formula that the equations do not keep. */
function unknownIn({ formula, names }: WrittenFormula): string | undefined {
  if (readsOf(formula).every(isKnown)) return undefined;
  return `reads ${names.find((name) => !readsOf(name.formula).every(isKnown))?.name ?? "kin"}`;
}

const obstacleTo = ({ over, x }: Sum): string | undefined =>
  over === "households" ? "counts households" : unknownIn(x);

function sumsIn(figure: Figure): number[] {
  if (figure.is === "sum") return [figure.sum];
  return figure.is === "expectancy" && figure.counted !== undefined ? [figure.counted] : [];
}

/** The table with only the measures that can be solved, if it has any. */
function solvable(table: DeclaredTable, warnings: string[]): DeclaredTable[] {
  const { name, by, where, sums, figures } = table;
  const leaveOut = (what: string, why: string): [] => {
    warnings.push(`${what} is left out, because it ${why}. \`expect\` knows only states, age, year and cohort.`);
    return [];
  };
  const [whole] = [...by.map(({ value }) => value), ...(where ? [where] : [])].flatMap((one) => unknownIn(one) ?? []);
  if (whole) return leaveOut(`The table "${name}"`, whole);
  const measures = table.measures.flatMap((measure) => {
    const used = readsOf(measure.formula).flatMap(({ what }) => sumsIn(figures[Number(what)]));
    const [why] = used.flatMap((sum) => obstacleTo(sums[sum]) ?? []);
    return why ? leaveOut(`The measure ${name}.${measure.name}`, why) : [measure];
  });
  return measures.length > 0 ? [{ ...table, measures }] : [];
}

/** Adds each cohort's expected numbers to the cells. In its formulas, a joint state stands for the person. */
class TablesWatcher implements CohortWatcher {
  readonly cells: readonly Cells[];
  /** Set where some `x` is a curve. */
  readonly stepsAYear: number | undefined;
  born = 0;
  private readonly inHand = new EventInHand();
  private readonly adders: Record<"people" | "years" | "entrants", MomentAdder[]>;
  private readonly byKind: MomentAdder[][];
  /** Each gives the next time at which a formula jumps, which may differ between so many states. */
  private readonly breaks: readonly { readonly term: Term; readonly states: number }[];

  constructor(
    private readonly layout: Layout,
    tables: readonly DeclaredTable[],
  ) {
    const { kinds } = layout.rules;
    this.cells = tables.flatMap(sheetsOf).map((sheet) => new Cells(sheet));
    this.adders = { people: [], years: [], entrants: [] };
    this.byKind = kinds.map(() => []);
    const timed = new Set<Formula>();
    for (const cells of this.cells) {
      for (const sum of cells.sheet.sums.filter((one) => obstacleTo(one) === undefined)) {
        const { over, events, x } = sum;
        const adder = new MomentAdder(cells, [sum], this.source(events));
        for (const kind of events ? kindsNamed(events, kinds) : []) this.byKind[kind].push(adder);
        if (over !== "events" && over !== "households") this.adders[over].push(adder);
        const moving = over === "people" ? [] : [...placingOf(cells.sheet), x.formula].filter(movesWithTime);
        for (const formula of moving.flatMap((one) => forEachKind(one, events, kinds))) timed.add(formula);
      }
    }
    this.breaks = [...timed].map(nextBreakOf).map((formula) => ({
      term: this.source().termOf(formula),
      states: readsOf(formula).some(({ what }) => what === "state") ? layout.statuses.space.size : 1,
    }));
    this.stepsAYear = [...timed].every(isStepwise)
      ? undefined
      : stepsAYearFor(
          layout,
          sumOf(tables, ({ sums }) => sums.length),
        );
  }

  endOfStep(time: number, until: number): number {
    const { stepsAYear } = this;
    const after = time + SHORTEST_STEP;
    let next = stepsAYear === undefined ? Infinity : (Math.floor(after * stepsAYear) + 1) / stepsAYear;
    for (const { term, states } of this.breaks) {
      for (let state = 0; state < states; state++) next = Math.min(next, term.at(state, after));
    }
    return next < until - SHORTEST_STEP ? Math.max(next, after) : until;
  }

  add(sum: "people" | "years" | "entrants", time: number, state: number, amount: number): void {
    const { born } = this;
    const shortfall = Math.ceil(time - born) - (time - born);
    // A run has people born a hair earlier, where rounding would leave them short of a birthday.
    if (shortfall > 0 && shortfall < INSTANT) this.born -= 2 * shortfall;
    if (amount > 0) for (const adder of this.adders[sum]) adder.add(state, time, amount);
    this.born = born;
  }

  count(kind: number, time: number, state: number, amount: number): void {
    this.inHand.kind = kind;
    if (amount > 0) for (const adder of this.byKind[kind]) adder.add(state, time, amount);
  }

  private source(events?: NamedEvents): Source {
    const { rules, statuses } = this.layout;
    const { space } = statuses;
    const read = (one: Read): Term => {
      if (one.who === EVENT) return wordRead(one, events as NamedEvents, rules.kinds, this.inHand);
      if (one.what === "born") return { at: () => this.born };
      const dimension = space.indexOf(one.name as string);
      return dimension < 0 ? new Constant(HOME) : { at: (state) => space.value(state, dimension) };
    };
    return {
      termOf: (formula) => bind(formula, { read }),
      refusalOf:
        ({ text, place }) =>
        (state, time, value) => {
          const states = space.dimensions.map(
            ({ name, values }, at) => `${name} = '${values[space.value(state, at)]}'`,
          );
          const cause = `the formula \`${text}\` gave ${value} at age ${(time - this.born).toFixed(3)} in ${time.toFixed(3)}, with ${states.join(", ")}`;
          throw new InputError([{ ...place, cause, fix: NOT_FINITE_FIX }]);
        },
    };
  }
}

/** A formula as it stands for each kind of event that it can be read at. */
function forEachKind(formula: Formula, events: NamedEvents | undefined, kinds: readonly EventKind[]): Formula[] {
  if (events === undefined || !readsFrom(formula, EVENT)) return [formula];
  const wordOf = (kind: EventKind, word: EventWord): Formula => number(events[word].indexOf(kind[word]));
  return kinds
    .filter(({ event }) => event === events.name)
    .map((kind) => substitute(formula, (read) => (read.who === EVENT ? wordOf(kind, read.what as EventWord) : read)));
}

function stepsAYearFor({ inputs, cohorts, statuses }: Layout, sums: number): number {
  const years = sumOf(cohorts, ({ born }) => inputs.end - Math.max(born, inputs.start));
  const affordable = 2 ** Math.floor(Math.log2(USUAL_READINGS / (years * statuses.size * sums)));
  return Math.max(STEPS_A_YEAR.least, Math.min(STEPS_A_YEAR.most, affordable));
}

/** It follows the cohorts again, in steps of its own, so that the tables change none of the other results. */
export async function expectedTables(layout: Layout, options: Pick<RunOptions, "signal">): Promise<ExpectedTables> {
  const { inputs } = layout;
  const warnings: string[] = [];
  const tables = (inputs.tables ?? []).flatMap((table) => solvable(table, warnings));
  if (tables.length === 0) return { userTables: [], warnings, accuracy: "" };
  const watcher = new TablesWatcher(layout, tables);
  const counts = await new Projection(layout, watcher).run(new Pace({ signal: options.signal }, inputs));
  const { cells, stepsAYear } = watcher;
  return {
    userTables: tables.map((table) => userTableOf(table, cells, counts, inputs)),
    warnings,
    accuracy: stepsAYear ? `In your tables, age, time and discounts are read every 1/${stepsAYear} year.` : "",
  };
}
