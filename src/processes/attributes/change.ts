import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Read } from "../../engine/formulas/formula.js";
import type { Term } from "../../engine/formulas/terms.js";
import type { IntColumn } from "../../engine/records.js";
import { EVENT, EventInHand, wordRead } from "../event-words.js";
import type { ProcessWorld } from "../world.js";
import { Assignment } from "./assignment.js";
import type { ChangeRule } from "./settings.js";

/** Sets an attribute after each event of one name. Make it once every kind of event has been defined. */
export class AttributeChange {
  private readonly latest = new EventInHand();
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
    const read = (one: Read): Term =>
      one.who === EVENT ? wordRead(one, rule.events, kinds, this.latest, !world.isObserved) : readers.read(one);
    this.isWanted = Uint8Array.from(kinds, ({ event }) => Number(event === rule.events.name));
    this.occasions = world.people.int();
    this.assignment = new Assignment(world, name, rule.value, `attribute ${name} on ${rule.events.name}`, { read });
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

compilable({ code: () => [AttributeChange] });
