import { compilable } from "../../engine/compiler/compilable.js";
import { Draws } from "../../engine/formulas/draws.js";
import { type Binding, bind, type Term } from "../../engine/formulas/terms.js";
import type { FloatColumn } from "../../engine/records.js";
import type { WrittenFormula } from "../../formulas/scope.js";
import { FormulaWitness } from "../formula-witness.js";
import type { ProcessWorld } from "../world.js";

const FIX = "Check for a division by 0, the log of 0, and a draw whose arguments are out of range.";

/** Sets an attribute to what a formula gives. */
export class Assignment {
  static readonly inlined = ["apply"];
  private readonly draws: Draws;
  private readonly column: FloatColumn;
  private readonly term: Term;
  private readonly witness: FormulaWitness;

  /** `stream` names its random numbers. */
  constructor(
    world: ProcessWorld,
    private readonly name: string,
    written: WrittenFormula,
    stream: string,
    readers: Binding = world.readers,
  ) {
    this.draws = new Draws(stream);
    this.column = world.people.attribute(name);
    this.term = bind(written.formula, { read: (read) => readers.read(read), draws: this.draws });
    this.witness = new FormulaWitness(world, written, readers);
  }

  /** Its draws depend only on the key and the occasion. */
  apply(person: number, time: number, keyHigh: number, keyLow: number, occasion: number): void {
    this.draws.restart(keyHigh, keyLow, occasion);
    const value = this.term.at(person, time);
    if (!Number.isFinite(value)) this.refuse(person, time, value);
    this.column.set(person, value);
  }

  private refuse(person: number, time: number, value: number): never {
    throw this.witness.error(person, time, `gave ${this.name} the value ${value}`, FIX);
  }
}

compilable({ code: () => [Assignment] });
