import type { ClockOptions, RateClock } from "../engine/clock.js";
import { compilable } from "../engine/compiler/compilable.js";
import type { Dimension } from "../engine/dimensions.js";
import type { Ordering } from "../engine/process-order.js";
import type { Key } from "../engine/random.js";
import type { Series } from "../engine/series.js";
import { World, type WorldOptions } from "../engine/world.js";
import type { EntrantGroup } from "../population/entrants.js";
import { totalCount } from "../population/entrants.js";
import type { Adjustment, RateTable } from "../rates/rate-table.js";
import { Community } from "./community.js";
import { formulaClock } from "./formula-rates.js";
import { PersonReaders } from "./formula-readers.js";
import type { Founding } from "./founding.js";
import type { Hazards } from "./hazards.js";

/** What formulas read beyond a person's own states and attributes: counts by name, `since`, relatives and the household. */
export interface FormulaReads {
  /** By rates and attributes. */
  readonly acting: readonly string[];
  /** By tables, which must change no life. */
  readonly watching: readonly string[];
}

/** A checked scenario, as plain data. Each process's folder adds its own keys to this interface. */
export interface ProcessInputs {
  readonly start: number;
  readonly end: number;
  /** Infinity where the scenario has none. */
  readonly maxAge: number;
  readonly adultAge: number;
  /** The run stops with advice when more people than this would have to be held in memory at once. */
  readonly maxPeople: number;
  readonly sexRatio: Series;
  /** The user's own, in the scenario's order; without sex and country. */
  readonly dimensions: readonly Dimension[];
  readonly founders: readonly EntrantGroup[];
  /** How many simulated people stand for the founders, in all communities. Their counts over this are the weight. */
  readonly size: number;
  /** How many separate samples linked lives run as. Missing where it is 1, or lives are independent. */
  readonly communities?: number;
  /** By name: `death`, `birth`, `emigration` or a dimension. A birth table has a `sex` covariate and no male case. */
  readonly rates: Readonly<Record<string, RateTable>>;
  readonly adjustments: readonly Adjustment[];
  /** The most events a person-year that a rate with formulas may give, if the scenario says. */
  readonly maxRate?: number;
  readonly formulaReads?: FormulaReads;
}

/** What any formula reads beyond a person's own states and attributes. */
export function formulasRead({ formulaReads }: Pick<ProcessInputs, "formulaReads">): string[] {
  return [...new Set([...(formulaReads?.acting ?? []), ...(formulaReads?.watching ?? [])])];
}

/** Real people that a simulated one stands for. */
export function weightOf({ founders, size }: Pick<ProcessInputs, "founders" | "size">): number {
  return totalCount(founders) / size;
}

/** What each process's `setUp` returns, by its name. Each process's folder adds its own entry. */
// biome-ignore lint/suspicious/noEmptyInterface: The entries are merged in.
export interface Services {}

/** What a process can know of its scenario before anything is set up. */
export interface Surroundings {
  readonly inputs: ProcessInputs;
  /** Whether any rate depends on this dimension or counter. */
  usesCovariate(name: string): boolean;
  /** Whether a process that the scenario's keys switch on requires this one; or, with `byAnyone`, a user's does. */
  isRequired(name: string, byAnyone?: boolean): boolean;
  /** Whether a process that is on has the sole right to change this dimension. */
  isKept(dimension: string): boolean;
}

/** Takes a child born now, and returns its number for the mother's row in `events`. */
export type Nursery = (mother: number, keyHigh: number, keyLow: number, state: number) => number;

export interface RunSetting {
  readonly scenario: Surroundings;
  readonly hazards: Hazards;
  readonly key: Key;
  readonly keeps: WorldOptions["keeps"];
  readonly nursery: Nursery;
  /** Missing where lives are run one after another. */
  readonly founding?: Founding;
  /** Missing where the world has the whole run. */
  readonly community?: Community;
}

/** The engine's world, with the scenario and the services of the processes that have been set up so far. */
export class ProcessWorld extends World {
  readonly scenario: Surroundings;
  readonly inputs: ProcessInputs;
  readonly hazards: Hazards;
  readonly nursery: Nursery;
  readonly community: Community;
  /** Binds formulas to this world's people. */
  readonly readers: PersonReaders;
  /** How many people the run has reserved room for. */
  room = 0;
  private readonly services = new Map<string, unknown>();
  private inSetUp: Ordering | undefined;

  constructor(private readonly setting: RunSetting) {
    const { scenario, hazards, keeps, founding, community = new Community(setting.key) } = setting;
    const { start, end, size: inRun, communities = 1 } = scenario.inputs;
    // A world that imputes histories has no founders of its own, and serves those of one community.
    const size = founding?.count ?? Math.ceil(inRun / communities);
    super({ start, end, size, space: hazards.space, key: community.key, keeps });
    this.community = community;
    this.scenario = scenario;
    this.inputs = scenario.inputs;
    this.hazards = hazards;
    this.nursery = setting.nursery;
    const changing = (this.inputs.attributes ?? []).flatMap(({ name, on }) => (on.length > 0 ? name : []));
    this.readers = new PersonReaders(this.people, changing);
  }

  /** False for the world in which pasts are imputed. */
  get isObserved(): boolean {
    return this.setting.keeps !== "nothing";
  }

  protected override makeClock(options: ClockOptions): RateClock {
    const written = this.hazards.writtenRateOf(options.hazard);
    return written ? formulaClock(this, written, options, this.inputs.maxRate) : super.makeClock(options);
  }

  /** For a message. */
  describePerson(person: number): string {
    if (!this.isObserved) return "the imputed past of someone who enters later";
    const { index, count } = this.community;
    return `person ${person + this.firstNumber}${count > 1 ? ` of community ${index + 1}` : ""}`;
  }

  /** Only a process that links lives may ask. */
  get founding(): Founding {
    if (this.setting.founding === undefined) throw new Error("Only linked lives have their founders together");
    return this.setting.founding;
  }

  /** Runs a process's set-up, and keeps its service. An earlier process of the same name keeps the name. */
  add(process: Ordering, setUp: () => unknown): void {
    this.inSetUp = process;
    const service = setUp();
    this.inSetUp = undefined;
    if (!this.services.has(process.name)) this.services.set(process.name, service);
  }

  /** The service of a process that the one being set up names under `requires` or `after`, if that is on. */
  find<Name extends keyof Services>(name: Name): Services[Name] | undefined;
  find(name: string): unknown;
  find(name: string): unknown {
    const asker = this.inSetUp;
    if (asker && !asker.requires?.includes(name) && !asker.after?.includes(name)) {
      throw new Error(`Process "${asker.name}": name "${name}" under \`requires\` or \`after\` to use it.`);
    }
    return this.services.get(name);
  }

  /** The service of a process that must be on. */
  use<Name extends keyof Services>(name: Name): Services[Name] {
    if (!this.services.has(name)) throw new Error(`The process "${name}" is not on`);
    return this.find(name) as Services[Name];
  }
}

compilable({ code: () => [ProcessWorld] });
