import { IntList } from "../../engine/lists.js";
import { DEAD, EMIGRATED, NOBODY } from "../../engine/people.js";
import type { FloatColumn } from "../../engine/records.js";
import type { ProcessDefinition } from "../definition.js";
import { GENERAL_INDICATORS } from "../general-indicators.js";
import type { Kin } from "../kin/kin.js";
import type { ProcessWorld } from "../world.js";
import { userClock } from "./clock.js";
import type { Guard } from "./guard.js";
import type { Alarm, Clock, ClockOptions, Events, Process, RandomStream, Services, Variable, World } from "./types.js";

const EXITS = { death: DEAD, emigration: EMIGRATED };
/** The tables count these, so a row of theirs must be a real one. */
const COUNTED_EVENTS = "death birth immigration emigration stage migration migration-failed marital".split(" ");
const PEOPLE_COLUMNS = "person born entered left reason mother father spouse".split(" ");

/** The engine's world as a user's process sees it: by names, with people numbered as in the output, and checked. */
export class CheckedWorld implements World {
  private readonly kin: Kin | undefined;
  private readonly clocks: Clock[] = [];
  private readonly streams = new Set<string>();

  constructor(
    private readonly process: Process,
    private readonly engine: ProcessWorld,
    private readonly guard: Guard,
    private readonly shipped: readonly ProcessDefinition[],
  ) {
    this.kin = process.linksLives === false ? undefined : engine.use("kin");
  }

  get now(): number {
    this.needNoMultiplier();
    return this.engine.now;
  }

  get start(): number {
    return this.engine.inputs.start;
  }

  get end(): number {
    return this.engine.inputs.end;
  }

  *present(): Iterable<number> {
    this.needLinks("present");
    const { people } = this.engine;
    for (let index = 0; index < people.count; index++) if (people.isPresent(index)) yield this.guard.numberOf(index);
  }

  isPresent(person: number): boolean {
    return this.engine.people.isPresent(this.guard.indexOf(person));
  }

  born(person: number): number {
    return this.engine.people.born.get(this.guard.indexOf(person));
  }

  age(person: number): number {
    this.needNoMultiplier();
    return this.engine.age(this.guard.indexOf(person));
  }

  timeAtAge(person: number, age: number): number {
    return this.engine.people.timeAtAge(this.guard.indexOf(person), age);
  }

  state(person: number, dimension: string): string {
    const { people, space } = this.engine;
    const at = this.dimensionOf(dimension);
    return space.dimensions[at].values[people.value(this.guard.indexOf(person), at)];
  }

  states(dimension: string): string[] {
    return [...this.engine.space.dimensions[this.dimensionOf(dimension)].values];
  }

  parity(person: number): number {
    return this.engine.people.parity.get(this.guard.indexOf(person));
  }

  mother(person: number): number | undefined {
    return this.parent("mother", person);
  }

  father(person: number): number | undefined {
    return this.parent("father", person);
  }

  spouses(person: number): number[] {
    return this.needLinks("spouses")
      .spouses(this.guard.indexOf(person))
      .map((index) => this.guard.numberOf(index));
  }

  children(person: number): number[] {
    const { items, length } = this.needLinks("children").addLivingChildren(this.guard.indexOf(person), new IntList());
    return Array.from(items.subarray(0, length), (index) => this.guard.numberOf(index)).reverse();
  }

  use<Name extends keyof Services>(name: Name): Services[Name];
  use(name: string): unknown {
    this.guard.needSetUp("world.use");
    if (!Array.isArray(this.process.requires) || !this.process.requires.includes(name))
      this.guard.refuse(`name "${name}" under \`requires\` to use it.`);
    return this.find(name);
  }

  find<Name extends keyof Services>(name: Name): Services[Name] | undefined;
  find(name: string): unknown;
  find(name: string): unknown {
    const { engine, guard } = this;
    guard.needSetUp("world.find");
    const service = engine.find(name);
    const owner = this.shipped.find((process) => process.name === name);
    if (owner === undefined) return service;
    if (owner.publish === undefined) {
      const offered = this.shipped.filter(({ publish }) => publish).map((process) => process.name);
      return guard.refuse(`"${name}" offers no service. These do: ${offered.join(", ")}.`);
    }
    if (owner.linksLives) this.needLinks(`use("${name}")`);
    return service === undefined ? undefined : owner.publish(service, engine, guard);
  }

  on<Name extends keyof Events>(event: Name, listener: Events[Name]): void {
    const { guard } = this;
    guard.needSetUp("world.on");
    const { on, space } = this.engine;
    const told = listener as (...details: (number | string)[]) => void;
    const ofPerson = (index: number): void => guard.listen(() => told(guard.numberOf(index)));
    const ways: Record<keyof Events, () => void> = {
      entered: () => on.entered.listen(ofPerson),
      changed: () =>
        on.changed.listen((index, at, from) => {
          const { name, values } = space.dimensions[at];
          guard.listen(() => told(guard.numberOf(index), name, values[from]));
        }),
      left: () => on.left.listen(ofPerson),
      census: () => on.census.listen(() => guard.call("census", told)),
    };
    guard.choose("event", event, Object.keys(ways));
    if (event === "census") this.needLinks('on("census")');
    ways[event]();
  }

  alarm(onRing: (person: number) => void): Alarm {
    const { engine, guard } = this;
    guard.needSetUp("world.alarm");
    const alarm = engine.alarm((index) => guard.ring(index, onRing));
    return {
      set(person, time) {
        if (typeof time !== "number" || !(time >= engine.now)) {
          guard.refuse(`an alarm cannot be set for ${time}, since the time is ${engine.now}. Give a decimal year.`);
        }
        alarm.set(guard.indexOf(person), time);
      },
    };
  }

  clock(options: ClockOptions, onRing: (person: number) => void): Clock {
    const { guard } = this;
    guard.needSetUp("world.clock");
    if (typeof options?.name !== "string" || typeof onRing !== "function") {
      guard.refuse("a clock takes options and an action, as in world.clock({ name, rate }, onRing).");
    }
    for (const key of Object.keys(options)) guard.choose("option of a clock", key, ["name", "rate", "multiply"]);
    const clock = userClock(
      { ...options, stream: this.streamName(options.name) },
      onRing,
      this.process,
      this.engine,
      guard,
    );
    this.clocks.push(clock);
    return clock;
  }

  stream(name: string): RandomStream {
    const { guard } = this;
    guard.needSetUp("world.stream");
    const stream = this.engine.stream(this.streamName(name));
    return {
      uniform: (person) => stream.uniform(guard.indexOf(person)),
      exponential: (person) => stream.exponential(guard.indexOf(person)),
      normal: (person) => stream.normal(guard.indexOf(person)),
    };
  }

  luck(name: string): RandomStream {
    return this.stream(name);
  }

  variable(initial = 0): Variable {
    this.guard.needSetUp("world.variable");
    return this.variableIn(this.engine.people.float(initial));
  }

  column(name: string, initial = 0): Variable {
    const { people, outputColumns, space, inputs } = this.engine;
    this.guard.needSetUp("world.column");
    const others = [...space.dimensions, ...outputColumns, ...(inputs.attributes ?? [])];
    const taken = [...PEOPLE_COLUMNS, ...others.map((one) => one.name)];
    if (typeof name !== "string" || !/^\p{L}[\p{L}\d_]*$/u.test(name) || taken.includes(name)) {
      this.guard.refuse(`\`people\` cannot have a new column "${name}". Choose a free name of letters, digits and _.`);
    }
    const column = people.float(initial);
    outputColumns.push({ name, column });
    return this.variableIn(column);
  }

  indicator(...[name, options]: Parameters<World["indicator"]>): ReturnType<World["indicator"]> {
    const { engine, guard } = this;
    guard.needSetUp("world.indicator");
    guard.choose("`as`", options?.as, ["total", "mean"]);
    guard.choose("`of`", options?.of, ["stock", "flow"]);
    const listed = [GENERAL_INDICATORS, ...this.shipped.map(({ indicators = {} }) => indicators)];
    if (
      listed.some((meanings) => Object.hasOwn(meanings, name)) ||
      engine.indicators.some((one) => one.name === name)
    ) {
      guard.refuse(`the indicator "${name}" exists. Choose another name.`);
    }
    const indicator = engine.indicator(name, { as: options.as, of: options.of, bySex: true });
    const isStock = options.of === "stock";
    if (isStock) this.needLinks("indicator of a stock");
    return (person, value = 1, ...more: unknown[]) => {
      if (Array.isArray(more[0]))
        guard.refuse(`the indicator "${name}" takes a person and a value. \`forEach\` gives it an index as the value.`);
      if (isStock && guard.phase !== "census") {
        guard.refuse(`the indicator "${name}" is a stock. Add to it in a \`census\` listener, or make it a flow.`);
      }
      if (!Number.isFinite(value)) guard.refuse(`the indicator "${name}" was given ${value}. Give a finite number.`);
      const sex = engine.people.sex(guard.indexOf(person));
      // An imputed history is not observed, so nothing in it is counted.
      if (engine.tally !== undefined) indicator.add(sex, value);
    };
  }

  event(name: string, detail = ""): (person: number, other?: number) => void {
    const { engine, guard } = this;
    guard.needSetUp("world.event");
    if (COUNTED_EVENTS.includes(name) || engine.space.indexOf(name) >= 0) {
      guard.refuse(`the event "${name}" is one that the tables count. Use change or exit, or choose another name.`);
    }
    const kind = engine.defineEvent(name, "", "", detail);
    return (person, other) => {
      if (other !== undefined) this.needLinks("event with another person");
      engine.record(guard.actOn(person), kind, other === undefined ? NOBODY : guard.indexOf(other));
    };
  }

  change(dimension: string, to: string, detail = "", from?: string): (person: number) => void {
    const { engine, guard } = this;
    guard.needSetUp("world.change");
    const at = this.dimensionOf(dimension);
    if (at === 0 || engine.scenario.isKept(dimension)) guard.refuse(`${dimension} is the model's to change.`);
    const { values } = engine.space.dimensions[at];
    const value = guard.choose(`value of ${dimension}`, to, values);
    if (from !== undefined) guard.choose(`value of ${dimension}`, from, values);
    const kinds = values.map((one, position) =>
      one === to || (from ?? one) !== one ? -1 : engine.defineChange(at, position, value, detail),
    );
    return (person) => {
      const index = guard.actOn(person);
      const kind = kinds[engine.people.value(index, at)];
      if (kind >= 0) engine.change(index, at, value, kind);
    };
  }

  exit(reason: keyof typeof EXITS, detail = ""): (person: number) => void {
    const { engine, guard } = this;
    guard.needSetUp("world.exit");
    guard.choose("reason", reason, Object.keys(EXITS));
    const kind = engine.defineEvent(reason, "", "", detail);
    return (person) => {
      const index = guard.actOn(person);
      engine.record(index, kind);
      engine.remove(index, EXITS[reason]);
    };
  }

  private parent(which: "mother" | "father", person: number): number | undefined {
    this.needLinks(which);
    const index = this.engine.people[which].get(this.guard.indexOf(person));
    return index === NOBODY ? undefined : this.guard.numberOf(index);
  }

  private variableIn(column: FloatColumn): Variable {
    const { guard, clocks } = this;
    return {
      get: (person) => column.get(guard.indexOf(person)),
      set(person, value) {
        if (guard.phase === "multiplying")
          guard.refuse("`multiply` may only read. Set variables in a listener or an alarm.");
        column.set(guard.indexOf(person), value);
        for (const clock of clocks) clock.review(person);
      },
    };
  }

  private streamName(name: string): string {
    if (this.streams.has(name))
      this.guard.refuse(`the stream or clock "${name}" is asked for twice, and would repeat its draws.`);
    this.streams.add(name);
    return JSON.stringify([this.process.name, name]);
  }

  private dimensionOf(name: string): number {
    const { space } = this.engine;
    const at = space.indexOf(name);
    return at >= 0
      ? at
      : this.guard.choose(
          "dimension",
          name,
          space.dimensions.map((one) => one.name),
        );
  }

  private needLinks(what: string): Kin {
    return this.kin ?? this.guard.refuse(`\`${what}\` needs other lives. Remove \`linksLives: false\`.`);
  }

  private needNoMultiplier(): void {
    if (this.guard.phase !== "multiplying") return;
    this.guard.refuse(
      "`multiply` cannot follow the time or an age. Give the clock a table by age, or keep a variable that an alarm changes.",
    );
  }
}
