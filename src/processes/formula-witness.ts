import type { Readers } from "../engine/formulas/snapshot.js";
import type { Binding } from "../engine/formulas/terms.js";
import { bind } from "../engine/formulas/terms.js";
import type { People } from "../engine/people.js";
import type { WrittenFormula } from "../formulas/scope.js";
import { InputError } from "../tables/problems.js";

/** What a message needs of the world. */
export interface WitnessedWorld {
  readonly start: number;
  readonly people: People;
  readonly readers: Readers;
  describePerson(person: number): string;
}

const shown = (value: number): string => String(Number(value.toPrecision(6)));

/** Says which person a formula has failed for, and with what values. Make it during set-up. */
export class FormulaWitness {
  private readonly valuesOf: ((person: number, time: number) => string)[];

  /** `binding` is needed where the formula has names of its own, such as `from` and `to`. */
  constructor(
    private readonly world: WitnessedWorld,
    private readonly written: WrittenFormula,
    binding: Binding = world.readers,
  ) {
    this.valuesOf = written.names.map(({ name, formula, labels, known }) => {
      const [term, isKnown] = [bind(formula, binding), known && bind(known, binding)];
      return (person, time) => {
        const value = term.at(person, time);
        return `${name} = ${isKnown?.at(person, time) === 0 ? "unknown" : labels ? `'${labels[value]}'` : shown(value)}`;
      };
    });
  }

  /** `what` says what the formula did, as in "gave the death rate -0.1". */
  error(person: number, time: number, what: string, fix: string): InputError {
    const { world, written } = this;
    const age = time - world.people.born.get(person);
    const values = this.valuesOf.map((describe) => describe(person, time)).join(", ");
    const when = `aged ${age.toFixed(3)} in ${time.toFixed(3)}`;
    const cause = `the formula \`${written.text}\` ${what} for ${world.describePerson(person)}, ${when}${values && `, with ${values}`}`;
    const isEarly = written.names.some(({ name }) => name === "time") && time < world.start;
    const advice = isEarly
      ? " Before the start, `time` is negative: write max(0, time), or give people their states and `duration`."
      : "";
    return new InputError([{ ...written.place, cause, fix: fix + advice }]);
  }
}
