// What a formula reads of an event: its `from`, `to` and `detail`.

import { compilable } from "../engine/compiler/compilable.js";
import type { Read } from "../engine/formulas/formula.js";
import type { Term } from "../engine/formulas/terms.js";
import type { EventKind } from "../engine/journal.js";
import type { Typed } from "../formulas/scope.js";
import { InputError, type Problem } from "../tables/problems.js";

export const EVENT = "event";
export const EVENT_WORDS = ["from", "to", "detail"] as const;
export type EventWord = (typeof EVENT_WORDS)[number];

/** The events of one name. A formula reads each of their words as a position in its list here. */
export interface NamedEvents extends Readonly<Record<EventWord, readonly string[]>> {
  readonly name: string;
}

/** The words that a formula about these events may name, and why it may not name the others. */
export function wordsOf(events: NamedEvents): { names: Map<string, Typed>; refused: Map<string, Problem> } {
  const names = new Map<string, Typed>();
  const refused = new Map<string, Problem>();
  for (const word of EVENT_WORDS) {
    const labels = { name: word, values: events[word] };
    if (labels.values.some(Boolean)) names.set(word, { formula: { op: "read", who: EVENT, what: word }, labels });
    else
      refused.set(word, { cause: `no ${events.name} event in this scenario has a \`${word}\``, fix: "Leave it out." });
  }
  return { names, refused };
}

/** The kind of the event that a formula is being worked out for. */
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

/** Reads `from`, `to` or `detail` of the event in hand. With `mayDiffer`, as in an imputed past, an unlisted word is none. */
export function wordRead(
  { what }: Read,
  events: NamedEvents,
  kinds: readonly EventKind[],
  inHand: EventInHand,
  mayDiffer = false,
): Term {
  const word = what as EventWord;
  const positions = new Map(events[word].map((label, at) => [label, at]));
  const stranger = kindsNamed(events, kinds).find((kind) => !positions.has(kinds[kind][word]));
  if (stranger !== undefined && !mayDiffer) {
    const cause = `A process gives ${events.name} events the ${word} "${kinds[stranger][word]}", which the scenario's formulas were not checked against.`;
    throw new InputError([{ cause, fix: "Give the processes to `loadScenario`, and not only to the run." }]);
  }
  return new WordRead(
    inHand,
    Int32Array.from(kinds, (kind) => positions.get(kind[word]) ?? -1),
  );
}

compilable({ code: () => [EventInHand, WordRead] });
