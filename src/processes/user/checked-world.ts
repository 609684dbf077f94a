import { IntList } from "../../engine/lists.js";
import { DEAD, EMIGRATED, NOBODY } from "../../engine/people.js";
import type { World as Engine } from "../../engine/world.js";
import { suggest } from "../../tables/nearest.js";
import type { Kin } from "../kin/kin.js";
import type { Alarm, Luck, News, Variable, World } from "./types.js";

/** What a user's processes are set up in. */
export interface Host {
  readonly engine: Engine;
  readonly kin: Kin;
  /** Dimensions that stand for more than a state, and so may be changed only by the process that keeps them. */
  readonly keptDimensions: readonly string[];
  readonly takenEvents: readonly string[];
  /** Grows with each one that a process adds. */
  readonly takenIndicators: Set<string>;
}

const EXITS = { death: DEAD, emigration: EMIGRATED };
const numbered = (index: number): number | undefined => (index === NOBODY ? undefined : index + 1);

/** The world as a user's process sees it. It checks every call, since a slip would otherwise give wrong tables. */
export class GuestWorld implements World {
  private phase: "set-up" | "listening" | "census" | "acting" = "set-up";
  private readonly engine: Engine;
  private readonly lucks = new Set<string>();

  constructor(
    private readonly name: string,
    private readonly host: Host,
  ) {
    this.engine = host.engine;
    this.engine.on.opened.listen(() => {
      this.phase = "listening";
    });
  }

  get now(): number {
    return this.engine.now;
  }

  get start(): number {
    return this.engine.start;
  }

  get end(): number {
    return this.engine.end;
  }

  *present(): Iterable<number> {
    const { people } = this.engine;
    for (let index = 0; index < people.count; index++) if (people.isPresent(index)) yield index + 1;
  }

  isPresent(person: number): boolean {
    return this.engine.people.isPresent(this.indexOf(person));
  }

  born(person: number): number {
    return this.engine.people.born.get(this.indexOf(person));
  }

  age(person: number): number {
    return this.engine.age(this.indexOf(person));
  }

  state(person: number, dimension: string): string {
    const { people, space } = this.engine;
    const at = this.dimensionOf(dimension);
    return space.dimensions[at].values[people.value(this.indexOf(person), at)];
  }

  parity(person: number): number {
    return this.engine.people.parity.get(this.indexOf(person));
  }

  mother(person: number): number | undefined {
    return numbered(this.engine.people.mother.get(this.indexOf(person)));
  }

  father(person: number): number | undefined {
    return numbered(this.engine.people.father.get(this.indexOf(person)));
  }

  spouses(person: number): number[] {
    return this.host.kin.spouses(this.indexOf(person)).map((index) => index + 1);
  }

  children(person: number): number[] {
    const { items, length } = this.host.kin.addLivingChildren(this.indexOf(person), new IntList());
    return Array.from(items.subarray(0, length), (index) => index + 1).reverse();
  }

  on<Name extends keyof News>(news: Name, listener: News[Name]): void {
    this.needSetUp("on");
    const { on, space } = this.engine;
    const tell = (...details: (number | string)[]): void => this.call("listening", listener, details);
    const ways: Record<keyof News, () => void> = {
      entered: () => on.entered.listen((index) => tell(index + 1)),
      changed: () =>
        on.changed.listen((index, at, from) =>
          tell(index + 1, space.dimensions[at].name, space.dimensions[at].values[from]),
        ),
      left: () => on.left.listen((index) => tell(index + 1)),
      census: () => on.census.listen(() => this.call("census", listener, [])),
    };
    this.choose("news", news, Object.keys(ways));
    ways[news]();
  }

  alarm(onRing: (person: number) => void): Alarm {
    this.needSetUp("alarm");
    const alarm = this.engine.alarm((index) => this.call("acting", onRing, [index + 1]));
    return {
      set: (person, time) => {
        if (typeof time !== "number" || !(time >= this.now)) {
          this.refuse(`an alarm cannot be set for ${time}, since the time is ${this.now}. Give a decimal year.`);
        }
        alarm.set(this.indexOf(person), time);
      },
    };
  }

  luck(name: string): Luck {
    this.needSetUp("luck");
    if (this.lucks.has(name)) this.refuse(`luck "${name}" is asked for twice, and would repeat its draws.`);
    this.lucks.add(name);
    const stream = this.engine.stream(JSON.stringify([this.name, name]));
    return {
      uniform: (person) => stream.uniform(this.indexOf(person)),
      exponential: (person) => stream.exponential(this.indexOf(person)),
      normal: (person) => stream.normal(this.indexOf(person)),
    };
  }

  variable(initial = 0): Variable {
    this.needSetUp("variable");
    const column = this.engine.people.float(initial);
    return {
      get: (person) => column.get(this.indexOf(person)),
      set: (person, value) => column.set(this.indexOf(person), value),
    };
  }

  indicator(...[name, options]: Parameters<World["indicator"]>): ReturnType<World["indicator"]> {
    this.needSetUp("indicator");
    this.choose("`as`", options?.as, ["total", "mean"]);
    this.choose("`of`", options?.of, ["stock", "flow"]);
    if (this.host.takenIndicators.has(name)) this.refuse(`the indicator "${name}" exists. Choose another name.`);
    this.host.takenIndicators.add(name);
    const indicator = this.engine.indicator(name, { as: options.as, of: options.of, bySex: true });
    const isStock = options.of === "stock";
    return (person, value = 1) => {
      if (isStock && this.phase !== "census") {
        this.refuse(`the indicator "${name}" is a stock. Add to it in a \`census\` listener, or make it a flow.`);
      }
      if (!Number.isFinite(value)) this.refuse(`the indicator "${name}" was given ${value}. Give a finite number.`);
      indicator.add(this.engine.people.sex(this.indexOf(person)), value);
    };
  }

  event(name: string, detail = ""): (person: number, other?: number) => void {
    this.needSetUp("event");
    if (this.host.takenEvents.includes(name)) {
      this.refuse(`the event "${name}" is one that the tables count. Use change or exit, or choose another name.`);
    }
    const kind = this.engine.defineEvent(name, "", "", detail);
    return (person, other) =>
      this.engine.record(this.actOn(person), kind, other === undefined ? NOBODY : this.indexOf(other));
  }

  change(dimension: string, to: string, detail = ""): (person: number) => void {
    this.needSetUp("change");
    const { engine } = this;
    const at = this.dimensionOf(dimension);
    if (this.host.keptDimensions.includes(dimension)) this.refuse(`${dimension} is the model's to change.`);
    const { values } = engine.space.dimensions[at];
    const value = this.choose(`value of ${dimension}`, to, values);
    const kinds = values.map((_, from) => (from === value ? -1 : engine.defineChange(at, from, value, detail)));
    return (person) => {
      const index = this.actOn(person);
      const from = engine.people.value(index, at);
      if (from !== value) engine.change(index, at, value, kinds[from]);
    };
  }

  exit(reason: keyof typeof EXITS, detail = ""): (person: number) => void {
    this.needSetUp("exit");
    this.choose("reason", reason, Object.keys(EXITS));
    const kind = this.engine.defineEvent(reason, "", "", detail);
    return (person) => {
      const index = this.actOn(person);
      this.engine.record(index, kind);
      this.engine.remove(index, EXITS[reason]);
    };
  }

  /** Runs the user's code. A listener is called in the middle of an event, when acting would leave it half done. */
  call(phase: typeof this.phase, code: (...details: never[]) => unknown, details: readonly unknown[]): void {
    const before = this.phase;
    this.phase = phase;
    const result = code(...(details as never[]));
    this.phase = before;
    if (result instanceof Promise) this.refuse("the run cannot wait for an async function. Await before `simulate`.");
  }

  private actOn(person: number): number {
    if (this.phase !== "acting") this.refuse("only an alarm may act. To act at once, set one for `world.now`.");
    if (!this.isPresent(person)) this.refuse(`person ${person} is not present. Ask \`world.isPresent\` first.`);
    return person - 1;
  }

  private indexOf(person: number): number {
    if (!Number.isInteger(person) || person < 1 || person > this.engine.people.count) {
      this.refuse(`there is no person ${person}.`);
    }
    return person - 1;
  }

  private dimensionOf(name: string): number {
    const { space } = this.engine;
    const at = space.indexOf(name);
    return at >= 0
      ? at
      : this.choose(
          "dimension",
          name,
          space.dimensions.map((one) => one.name),
        );
  }

  private choose(what: string, given: string, known: readonly string[]): number {
    if (!known.includes(given)) this.refuse(`unknown ${what} "${given}". ${suggest(String(given), known)}`);
    return known.indexOf(given);
  }

  private needSetUp(method: string): void {
    if (this.phase !== "set-up") this.refuse(`\`world.${method}\` can be called only in setUp.`);
  }

  private refuse(message: string): never {
    throw new Error(`Process "${this.name}": ${message}`);
  }
}
