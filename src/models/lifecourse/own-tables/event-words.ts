import { compilable } from "../../../engine/compiler/compilable.js";
import type { Read } from "../../../engine/formulas/formula.js";
import type { Term } from "../../../engine/formulas/terms.js";
import type { EventKind } from "../../../engine/journal.js";
import { InputError } from "../../../tables/problems.js";
import type { EventWord, NamedEvents } from "./declared.js";

/** The kind of the event that is being counted. */
export class EventInHand {
  static readonly varying = ["kind"];
  kind = 0;
}

class WordRead implements Term {
  constructor(
    private readonly inHand: EventInHand,
    private readonly byKind: Int32Array,
  ) {}

  at(): number {
    return this.byKind[this.inHand.kind];
  }
}

/** The numbers of the kinds that have this name. */
export function kindsNamed({ name }: NamedEvents, kinds: readonly EventKind[]): number[] {
  return kinds.flatMap(({ event, isSilent }, kind) => (event === name && !isSilent ? kind : []));
}

/** Reads `from`, `to` or `detail` of the event in hand. */
export function wordRead({ what }: Read, events: NamedEvents, kinds: readonly EventKind[], inHand: EventInHand): Term {
  const word = what as EventWord;
  const positions = new Map(events[word].map((label, at) => [label, at]));
  const stranger = kindsNamed(events, kinds).find((kind) => !positions.has(kinds[kind][word]));
  if (stranger !== undefined) {
    const cause = `A process gives ${events.name} events the ${word} "${kinds[stranger][word]}", which the scenario's tables were not checked against.`;
    throw new InputError([{ cause, fix: "Give the processes to `loadScenario`, and not only to the run." }]);
  }
  return new WordRead(
    inHand,
    Int32Array.from(kinds, (kind) => positions.get(kind[word]) ?? -1),
  );
}

compilable({ code: () => [EventInHand, WordRead] });
