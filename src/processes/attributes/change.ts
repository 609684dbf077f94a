import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Read } from "../../engine/formulas/formula.js";
import type { Term } from "../../engine/formulas/terms.js";
import type { IntColumn } from "../../engine/records.js";
import type { ProcessWorld } from "../world.js";
import { Assignment } from "./assignment.js";
import { type ChangeRule, EVENT, type EventWord } from "./settings.js";

/** The kind of the event that has just happened. */
class LatestEvent {
  static readonly varying = ["kind"];
  kind = 0;
}

class WordRead implements Term {
  constructor(
    private readonly latest: LatestEvent,
    private readonly byKind: Int32Array,
  ) {}

  at(): number {
    return this.byKind[this.latest.kind];
  }
}

/** Sets an attribute after each event of one name. Make it once every kind of event has been defined. */
export class AttributeChange {
  private readonly latest = new LatestEvent();
  /** By kind: 1 if it has that name. */
  private readonly isWanted: Uint8Array;
  /** How many such events each person has had. */
  private readonly occasions: IntColumn;
  private readonly assignment: Assignment;

  constructor(
    private readonly world: ProcessWorld,
    name: string,
    rule: ChangeRule,
  ) {
    const { kinds, readers } = world;
    const wordRead = (word: EventWord): Term => {
      const positions = new Map(rule[word].map((label, at) => [label, at]));
      return new WordRead(
        this.latest,
        Int32Array.from(kinds, (kind) => positions.get(kind[word]) ?? -1),
      );
    };
    const read = (one: Read): Term => (one.who === EVENT ? wordRead(one.what as EventWord) : readers.read(one));
    this.isWanted = Uint8Array.from(kinds, ({ event }) => Number(event === rule.event));
    this.occasions = world.people.int();
    this.assignment = new Assignment(world, name, rule.value, `attribute ${name} on ${rule.event}`, { read });
    world.on.happened.listen(bound(this, this.follow));
  }

  private follow(person: number, kind: number): void {
    if (this.isWanted[kind] === 0) return;
    const { people, now, followers } = this.world;
    this.latest.kind = kind;
    this.assignment.apply(
      person,
      now,
      people.keyHigh.get(person),
      people.keyLow.get(person),
      this.occasions.get(person),
    );
    this.occasions.add(person, 1);
    followers.change(person);
  }
}

compilable({ code: () => [LatestEvent, WordRead, AttributeChange] });
