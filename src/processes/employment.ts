import type { World } from "../engine/world.js";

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
    const kind = this.world.defineChange(this.dimension, this.employed, 0, cause);
    return (person) => {
      if (this.hasJob(person)) this.world.change(person, this.dimension, 0, kind);
    };
  }
}
