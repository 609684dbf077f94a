// V8 compiles a method once for all objects, so it loads and checks every array and offset on every use. The tricks in
// this file let it treat a run's objects as constants, which halves the cost of an event. They change no result.

/** With fewer people, compiling a run's own code costs more than it saves. */
const MIN_PEOPLE = 20_000;

let copies = 0;
let prepare: (() => void) | undefined;

/** Has `action` called once, before this thread first makes specialised code. The command line sets V8's flags then. */
export function beforeFirstSpecialisation(action: () => void): void {
  prepare = action;
}

/**
 * `method` bound to `owner`, with machine code of its own if the run starts with enough `people`. A field folds only if
 * it is never assigned twice.
 */
export function specialised<Result>(owner: object, method: (item: number) => Result, people: number): typeof method {
  if (people < MIN_PEOPLE) return method.bind(owner);
  if (copies === 0) prepare?.();
  try {
    // The number keeps V8 from reusing an earlier copy.
    const source = `return function specialised${copies++}(item) { return method.call(owner, item); };`;
    return new Function("owner", "method", source)(owner, method);
  } catch {
    // The host forbids making code from strings.
    return method.bind(owner);
  }
}

/** A copy whose address can be folded. A small array made in the usual way may be moved, so its address cannot. */
export function fixedInts(values: ArrayLike<number>): Int32Array {
  const copy = new Int32Array(new ArrayBuffer(4 * values.length));
  copy.set(values);
  return copy;
}

/** As `fixedInts`. */
export function fixedFloats(values: ArrayLike<number>): Float64Array {
  const copy = new Float64Array(new ArrayBuffer(8 * values.length));
  copy.set(values);
  return copy;
}
