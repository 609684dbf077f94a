import { bound, compilable } from "../engine/compiler/compilable.js";
import type { World } from "../engine/world.js";
import type { CheckContext } from "./definition.js";

/** Reads and ends jobs. `E` of the dimension `employment` is a job, and its first value is where one ends. */
export class Employment {
  readonly dimension: number;
  readonly employed: number;

  constructor(private readonly world: World) {
    this.dimension = world.space.indexOf("employment");
    this.employed = world.space.dimensions[this.dimension].values.indexOf("E");
  }

  hasJob(person: number): boolean {
    return this.world.people.value(person, this.dimension) === this.employed;
  }

  /** Set-up: a function that ends a person's job, if they have one, with `cause` as the row's detail. */
  ending(cause: string): (person: number) => void {
    const ending = new JobEnding(this.world, this, this.world.defineChange(this.dimension, this.employed, 0, cause));
    return bound(ending, ending.end);
  }
}

class JobEnding {
  constructor(
    private readonly world: World,
    private readonly employment: Employment,
    private readonly kind: number,
  ) {}

  end(person: number): void {
    if (this.employment.hasJob(person)) this.world.change(person, this.employment.dimension, 0, this.kind);
  }
}

/** Reports a scenario that has the key `block`, and no jobs. */
export function checkEmployment(block: string, { lacks, refuse }: CheckContext): void {
  if (!lacks("employment", ({ values }) => values.indexOf("E") > 0)) return;
  const cause = `\`${block}\` needs an \`employment\` dimension with a state E that is not its first`;
  refuse([block], cause, "Put `employment: [NE, E]` under `states`, and its rates under `rates`.");
}

compilable({ code: () => [Employment, JobEnding] });
