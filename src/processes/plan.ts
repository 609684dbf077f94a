import { COUNTRY } from "../engine/dimensions.js";
import { inDeclaredOrder } from "../engine/process-order.js";
import { RELATIVES } from "../formulas/names.js";
import { suggest } from "../tables/nearest.js";
import { InputError } from "../tables/problems.js";
import type { ProcessDefinition } from "./definition.js";
import { Hazards } from "./hazards.js";
import { SHIPPED } from "./index.js";
import { checkProcesses, namesUnder, userProcess } from "./user/definition.js";
import type { Process } from "./user/types.js";
import { formulasRead, type ProcessInputs, type ProcessWorld, type Surroundings } from "./world.js";

export type PlanInputs = ProcessInputs & { readonly processes?: Readonly<Record<string, unknown>> };

function refuse(cause: string, fix: string): never {
  throw new InputError([{ cause, fix }]);
}

/** Which processes a run has, in what order, and the rates that they share. */
export class Plan<Inputs extends PlanInputs = PlanInputs> implements Surroundings {
  readonly hazards: Hazards;
  /** Those that a key of the scenario or the user has switched on, with their settings. */
  private readonly chosen = new Map<ProcessDefinition, unknown>();
  /** Every shipped process and the user's, on or off. */
  private readonly ordered: readonly ProcessDefinition[];
  private on?: readonly ProcessDefinition[];

  /** It throws if the user's processes cannot run in this scenario. */
  constructor(
    readonly inputs: Inputs,
    readonly userProcesses: readonly Process[] = [],
  ) {
    checkProcesses(userProcesses);
    for (const process of SHIPPED) {
      const settings = process.schema && (inputs as unknown as Record<string, unknown>)[process.name];
      if (settings !== undefined) this.chosen.set(process, settings);
    }
    const all = [...SHIPPED];
    for (const given of userProcesses) {
      const process = userProcess(given, SHIPPED);
      this.chosen.set(process, inputs.processes?.[given.name] ?? given.settings ?? {});
      all.splice(this.placeOf(given, all), 1, process);
    }
    this.ordered = inDeclaredOrder(all, (names) =>
      refuse(`the processes cannot each come after the next: ${names.join(", ")}`, "Change an `after` or a `before`."),
    );
    const adjustments = [...this.chosen].flatMap(
      ([process, settings]) => process.adjustments?.(settings, inputs) ?? [],
    );
    this.hazards = new Hazards(
      { ...inputs, adjustments: [...inputs.adjustments, ...adjustments] },
      this.isKept(COUNTRY.name),
    );
    for (const given of userProcesses) this.checkNames(given);
  }

  /** Those that are on, in their declared order. */
  get processes(): readonly ProcessDefinition[] {
    this.on ??= this.processesGiven(this);
    return this.on;
  }

  get linksLives(): boolean {
    return this.processes.some(({ linksLives }) => linksLives);
  }

  /** As `linksLives`, for a caller that knows what the rates depend on, and so need not compile them. */
  linksLivesIf(usesCovariate: Surroundings["usesCovariate"]): boolean {
    return this.processesGiven(Object.assign(Object.create(this), { usesCovariate })).some(
      ({ linksLives }) => linksLives,
    );
  }

  get hasKin(): boolean {
    return this.processes.some((process) => process.name === "kin" && SHIPPED.includes(process));
  }

  /** What makes one life depend on another, in the scenario's own words. Empty where lives are independent. */
  interactions(): string[] {
    return this.processes
      .filter(({ linksLives }) => linksLives)
      .sort((a, b) => Number(a.schema === undefined) - Number(b.schema === undefined))
      .flatMap((process) => process.linksThrough?.(this.inputs) ?? (this.chosen.has(process) ? process.name : []))
      .concat(this.usesCovariate("children") ? "rates that depend on children" : []);
  }

  usesCovariate(name: string): boolean {
    return this.hazards.usesCovariate(name);
  }

  isRequired(name: string, byAnyone = false): boolean {
    const reads = byAnyone ? formulasRead(this.inputs) : (this.inputs.formulaReads?.acting ?? []);
    if (name === "kin" && reads.some((read) => [...RELATIVES, "children", "kin"].includes(read))) return true;
    return [...this.chosen.keys()].some(({ schema, requires }) => (byAnyone || schema) && requires?.includes(name));
  }

  isKept(dimension: string): boolean {
    return [...this.chosen.keys()].some(({ keeps }) => keeps?.includes(dimension));
  }

  settingsOf(process: ProcessDefinition): unknown {
    return this.chosen.get(process);
  }

  setUp(world: ProcessWorld, processes = this.processes): void {
    for (const process of processes) world.add(process, () => process.setUp(world, this.settingsOf(process)));
  }

  private processesGiven(scenario: Surroundings): ProcessDefinition[] {
    return this.ordered.filter((process) => this.chosen.has(process) || process.isOn?.(scenario));
  }

  /** A copy of a shipped process takes its place. Any other of the user's goes at the end. */
  private placeOf({ name, actsInHistory }: Process, all: readonly ProcessDefinition[]): number {
    const shipped = SHIPPED.find((process) => process.name === name && process.schema && process.actsInHistory);
    if (shipped === undefined || !actsInHistory) return all.length;
    if (this.chosen.has(shipped)) {
      const fix = `Switch the shipped one off with --set ${name}=null, and give its settings under \`processes.${name}\`.`;
      refuse(`the scenario has \`${name}\`, and so has a process of yours, so it would happen twice`, fix);
    }
    return all.indexOf(shipped);
  }

  private checkNames(given: Process): void {
    const { name } = given;
    const [requires, rates] = [namesUnder(given, "requires"), namesUnder(given, "rates")];
    const known = this.ordered.map((process) => process.name);
    for (const other of requires.filter((one) => !known.includes(one))) {
      refuse(`the process "${name}" requires "${other}", which is unknown`, suggest(other, known));
    }
    for (const other of requires.filter((one) => !this.processes.some((process) => process.name === one))) {
      const hasKey = SHIPPED.some((process) => process.name === other && process.schema);
      const fix = hasKey
        ? `Add \`${other}: {}\` to the scenario.`
        : "Give the scenario its rates or rules, or name it under `after`.";
      refuse(`the process "${name}" requires \`${other}\`, which is not on`, fix);
    }
    for (const rate of rates.filter((one) => !Object.hasOwn(this.inputs.rates, one))) {
      refuse(`the process "${name}" needs the rates "${rate}"`, `Name a table under \`rates.${rate}\`.`);
    }
  }
}
