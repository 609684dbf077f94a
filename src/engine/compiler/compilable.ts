// How ordinary code offers itself to the compiler. Nothing here changes what that code does when it runs as written.

// biome-ignore lint/complexity/noBannedTypes: It stands for any function, method or class.
export type Code = Function;

/** What the compiler must know of a file, since a function's source does not show what its names stand for. */
export interface Offer {
  /** The file's own classes and functions that may be compiled. */
  readonly code: () => readonly Code[];
  /** The other constants and imports that they name. A function that names anything else is left as it is. */
  readonly uses?: () => readonly unknown[];
}

/** What a compilable class may declare. Its other fields must not change once set-up is over. */
interface Declarations {
  /** The fields that are assigned while a run goes on, and those whose arrays grow or shrink. */
  readonly varying?: readonly string[];
  /** The methods to copy into their callers whatever their size, because V8 boxes a fraction that crosses a call. */
  readonly inlined?: readonly string[];
  /** The methods to call and never copy, because they seldom run and would crowd out those that often do. */
  readonly called?: readonly string[];
}

const offers = new Map<unknown, Offer>();
const alwaysInlined = new Set<unknown>();
const neverInlined = new Set<unknown>();
/** By the prototype of a compilable class. */
const varyingFields = new Map<unknown, ReadonlySet<string>>();

/** Offers a file's code to the compiler. Call it once, at the end of the file. */
export function compilable(offer: Offer): void {
  for (const code of offer.code()) {
    offers.set(code, offer);
    const { prototype, varying = [], inlined = [], called = [] } = code as Code & Declarations;
    if (prototype === undefined) continue;
    varyingFields.set(prototype, new Set([...(varyingFields.get(Object.getPrototypeOf(prototype)) ?? []), ...varying]));
    for (const { value, get } of Object.values(Object.getOwnPropertyDescriptors(prototype))) {
      offers.set(value ?? get, offer);
    }
    for (const name of inlined) alwaysInlined.add(prototype[name]);
    for (const name of called) neverInlined.add(prototype[name]);
  }
}

/** A method as a function, in a form that the compiler can see through. It cannot see into a closure. */
export function bound<Owner extends object, Given extends unknown[], Result>(
  owner: Owner,
  method: (this: Owner, ...given: Given) => Result,
): (...given: Given) => Result {
  return Object.assign(method.bind(owner) as (...given: Given) => Result, { owner, method });
}

export const offerOf = (code: unknown): Offer | undefined => offers.get(code);

export const isAlwaysInlined = (code: Code): boolean => alwaysInlined.has(code);

export const isNeverInlined = (code: Code): boolean => neverInlined.has(code);

/** Undefined for an object whose class is not compilable. */
export const varyingFieldsOf = (object: object): ReadonlySet<string> | undefined =>
  varyingFields.get(Object.getPrototypeOf(object));
