// What the compiler takes for granted about a run's objects, and the check that another run's objects agree.
import { offerOf, varyingFieldsOf } from "./compilable.js";

/** A longer array is left to a loop. */
const MAX_ELEMENTS = 64;

/** What `field` gives for a value that has to be read while the run goes on. */
export const VARIES = Symbol("varies");
/** What it gives for a fraction, a text or a number among settings. It holds for a run, and may differ in the next. */
export const SETTING = Symbol("setting");

/** An object's field had this plain value, or held the object with this number. */
interface Fact {
  readonly owner: number;
  readonly key: string | number;
  readonly plain?: unknown;
  readonly object?: number;
}

export const isObject = (value: unknown): value is object =>
  typeof value === "function" || (typeof value === "object" && value !== null);

/** Two objects of one kind are compiled alike. */
const kindOf = (object: object): unknown => (offerOf(object) ? object : Object.getPrototypeOf(object));

/** In a compilable class, whole numbers are taken for offsets and lengths, and go into the code. */
const isStructural = (value: unknown, isInClass: boolean): boolean =>
  value === undefined || typeof value === "boolean" || (isInClass && (Number.isInteger(value) || value === Infinity));

const read = (object: object, key: string | number): unknown => (object as Record<string, unknown>)[key];

/** The facts that one program rests on. It holds none of a run's objects. */
export class Assumptions {
  readonly facts: Fact[] = [];
  /** By an object's number. */
  readonly kinds: unknown[] = [];
  /** The objects that belong to a file and not to a run, by number. */
  readonly constants = new Map<number, object>();
  /** Where the settings are read from when a run begins. They are numbered among the objects. */
  readonly settings = new Map<number, { readonly owner: number; readonly key: string }>();

  /** The objects and settings that the program needs, by number, if everything that it assumed holds from this root too. */
  objectsFrom(root: object): unknown[] | undefined {
    const objects = [root];
    for (const [number, constant] of this.constants) objects[number] = constant;
    const seen = new Set(objects);
    for (const { owner, key, plain, object } of this.facts) {
      const value = read(objects[owner], key);
      if (object !== undefined && objects[object] === undefined) {
        if (!isObject(value) || seen.has(value) || kindOf(value) !== this.kinds[object]) return undefined;
        seen.add(value);
        objects[object] = value;
      } else if (!Object.is(value, object === undefined ? plain : objects[object])) return undefined;
    }
    for (const { owner } of this.facts) if (Array.isArray(objects[owner])) Object.freeze(objects[owner]);
    const all: unknown[] = objects;
    for (const [number, { owner, key }] of this.settings) all[number] = read(objects[owner], key);
    return all;
  }
}

/** Reads a run's objects for the compiler, numbers them, and notes every answer that it gives. */
export class Facts {
  readonly assumptions = new Assumptions();
  private readonly numbers = new Map<object, number>();
  private readonly settings = new Map<string, number>();
  private readonly noted: Set<string | number>[] = [];

  constructor(root: object) {
    this.add(root);
  }

  get count(): number {
    return this.assumptions.kinds.length;
  }

  /** An object that no field has led to is one of a file's constants. */
  numberOf(object: object): number {
    return this.numbers.get(object) ?? this.addConstant(object);
  }

  /** Notes an object that is the same in every run, and returns its number. */
  addConstant(object: object): number {
    const number = this.numbers.get(object) ?? this.add(object);
    this.assumptions.constants.set(number, object);
    return number;
  }

  /** The value of a field that will not change, or else SETTING or VARIES. A plain object must never change. */
  field(object: object, key: string | number): unknown {
    if (Array.isArray(object)) {
      if (key !== "length" && typeof key !== "number") return VARIES;
      return this.elements(object) === undefined ? VARIES : read(object, key);
    }
    const varying = varyingFieldsOf(object);
    if (varying?.has(String(key)) ?? Object.getPrototypeOf(object) !== Object.prototype) return VARIES;
    const value = read(object, key);
    return isObject(value) || isStructural(value, varying !== undefined) ? this.note(object, key) : SETTING;
  }

  /** The number under which a setting is handed to the program, so that one program serves a whole sweep. */
  numberOfSetting(object: object, key: string): number {
    const owner = this.numberOf(object);
    const known = this.settings.get(`${owner} ${key}`);
    if (known !== undefined) return known;
    const number = this.add({});
    this.settings.set(`${owner} ${key}`, number);
    this.assumptions.settings.set(number, { owner, key });
    return number;
  }

  /** The items of a short array of objects. The array will be frozen, so that a later change fails and is not missed. */
  elements(array: unknown): readonly object[] | undefined {
    if (!Array.isArray(array) || array.length > MAX_ELEMENTS) return undefined;
    for (const item of array) if (!isObject(item)) return undefined;
    this.note(array, "length");
    for (let index = 0; index < array.length; index++) this.note(array, index);
    return array;
  }

  /** Reads a field, and assumes that it holds the same in every run that uses the program. */
  note(object: object, key: string | number): unknown {
    const owner = this.numberOf(object);
    const value = read(object, key);
    if (this.noted[owner].has(key)) return value;
    this.noted[owner].add(key);
    const fact = isObject(value) ? { object: this.numbers.get(value) ?? this.add(value) } : { plain: value };
    this.assumptions.facts.push({ owner, key, plain: fact.plain, object: fact.object });
    return value;
  }

  private add(object: object): number {
    this.numbers.set(object, this.count);
    this.noted.push(new Set());
    return this.assumptions.kinds.push(kindOf(object)) - 1;
  }
}
