import { compilable } from "./compiler/compilable.js";

type Listener = (first?: number, second?: number, third?: number) => void;

/**
 * Tells listeners at once of something that has happened, with up to three numbers. Processes subscribe in their
 * declared order, and are called in that order. A `late` listener is called after all the others. A listener that
 * is made with `bound` is compiled with the run.
 */
export class Signal<Details extends [number?, number?, number?] = []> {
  static readonly inlined = ["emit"];
  private readonly listeners: Listener[] = [];
  private lateListeners = 0;

  get hasListeners(): boolean {
    return this.listeners.length > 0;
  }

  listen(listener: (...details: Details) => void, phase: "usual" | "late" = "usual"): void {
    const place = this.listeners.length - (phase === "late" ? 0 : this.lateListeners);
    this.listeners.splice(place, 0, listener as Listener);
    if (phase === "late") this.lateListeners++;
  }

  emit(...details: Details): void;
  emit(first?: number, second?: number, third?: number): void {
    for (const listener of this.listeners) listener(first, second, third);
  }
}

compilable({ code: () => [Signal] });
