import { SEX_LABELS } from "../../../engine/indicators.js";
import { DEAD, NOBODY } from "../../../engine/people.js";
import type { World } from "../../../engine/world.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import { IndependentSimulation, NEWBORN } from "../simulation/independent.js";
import type { EndedRun } from "./ended-run.js";

const MAX_LIVES = 44;

interface Life {
  readonly sex: number;
  readonly born: number;
  /** Each state taken, from entry on. */
  readonly states: { readonly time: number; readonly state: number }[];
  readonly births: number[];
  left?: number;
  died?: boolean;
}

/** The lives of a few people with evenly spaced numbers. It only listens, so it changes no result. */
export class LifeLines {
  /** By the person's number in the output. */
  private readonly lives = new Map<number, Life>();
  /** A power of two. It doubles whenever too many are followed, since nobody knows yet how many will be born. */
  private spacing = 1;

  listen(world: World): void {
    const { people, on } = world;
    const lifeOf = (person: number): Life | undefined =>
      (person & (this.spacing - 1)) === 0 ? this.lives.get(person + world.firstNumber) : undefined;
    const noteState = (person: number): void => {
      lifeOf(person)?.states.push({ time: world.now, state: people.state.get(person) });
    };
    on.entered.listen((person) => {
      const mother = people.mother.get(person);
      const born = people.born.get(person);
      if (mother !== NOBODY && born === world.now) lifeOf(mother)?.births.push(born);
      if ((person & (this.spacing - 1)) !== 0) return;
      this.lives.set(person + world.firstNumber, { sex: people.sex(person), born, states: [], births: [] });
      noteState(person);
      while (this.lives.size > MAX_LIVES) this.thin();
    });
    on.changed.listen(noteState);
    on.left.listen((person) => {
      const life = lifeOf(person);
      if (life) Object.assign(life, { left: world.now, died: people.status.get(person) === DEAD });
    });
  }

  /** Lives that touch no other come out the same when lived again. Only founders and immigrants can be picked out. */
  liveAgain({ plan, seed }: EndedRun): void {
    const lives = new IndependentSimulation(plan, seed);
    this.listen(lives.world);
    const wanted = Math.min(MAX_LIVES, lives.entry.count);
    for (let nth = 0; nth < wanted; nth++) {
      const first = Math.floor(((nth + 0.5) * lives.entry.count) / wanted);
      const { newborns } = lives.live({ first, length: 1 });
      this.lives.get(first + 1)?.births.push(...newborns.filter((_, at) => at % NEWBORN === 0));
    }
  }

  /** `what` is `observed`, `birth`, `death` or `state`. Only the last has a dimension and a state. */
  table({ inputs, counts: { space } }: EndedRun): ResultTable {
    const rows = [...this.lives].flatMap(([person, { sex, born, states, births, left = inputs.end, died }]) => {
      const row = (what: string, from: number, to: number): Record<string, Value> => {
        return { person, sex: SEX_LABELS[sex], born, what, dimension: null, state: null, from, to };
      };
      const inStates = space.dimensions.flatMap(({ name, values }, dimension) => {
        const valueAt = (at: number): string => values[space.value(states[at].state, dimension)];
        const starts = [...states.keys()].filter(
          (at) => dimension > 0 && (at === 0 || valueAt(at) !== valueAt(at - 1)),
        );
        return starts.map((at, nth) => ({
          ...row("state", states[at].time, states[starts[nth + 1]]?.time ?? left),
          dimension: name,
          state: valueAt(at),
        }));
      });
      const deaths = died ? [row("death", left, left)] : [];
      return [
        row("observed", states[0].time, left),
        ...inStates,
        ...births.map((at) => row("birth", at, at)),
        ...deaths,
      ];
    });
    return { columns: ["person", "sex", "born", "what", "dimension", "state", "from", "to"], rows };
  }

  private thin(): void {
    this.spacing *= 2;
    for (const number of this.lives.keys()) if ((number - 1) % this.spacing !== 0) this.lives.delete(number);
  }
}
