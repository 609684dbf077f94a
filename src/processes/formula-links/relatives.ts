import { bound, compilable } from "../../engine/compiler/compilable.js";
import type { Term } from "../../engine/formulas/terms.js";
import { IntList } from "../../engine/lists.js";
import { NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import { IntRead } from "../formula-readers.js";
import type { Kin } from "../kin/kin.js";
import type { ProcessWorld } from "../world.js";

class SpouseRead implements Term {
  constructor(private readonly kin: Kin) {}

  at(person: number): number {
    return this.kin.spouse(person);
  }
}

/** Tells people's children and spouses of each change in their lives. */
class RelativeLinks {
  private readonly children = new IntList();

  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly readsParents: boolean,
    private readonly readsSpouses: boolean,
  ) {
    world.followers.changed.listen(bound(this, this.tellRelatives));
  }

  private tellRelatives(person: number): void {
    const { kin } = this;
    const { followers } = this.world;
    if (this.readsParents) {
      const { items, length } = kin.addLivingChildren(person, this.children.clear());
      for (let index = 0; index < length; index++) followers.affect(items[index]);
    }
    if (this.readsSpouses)
      for (let one = kin.spouse(person); one !== NOBODY; one = kin.wifeAfter(one)) followers.affect(one);
  }
}

export function linkRelatives(world: ProcessWorld, reads: readonly string[]): void {
  const { people } = world;
  const kin = world.use("kin");
  world.readers.around.relatives = [new IntRead(people.mother), new IntRead(people.father), new SpouseRead(kin)];
  new RelativeLinks(world, kin, reads.includes("mother") || reads.includes("father"), reads.includes("spouse"));
}

compilable({ code: () => [SpouseRead, RelativeLinks], uses: () => [NOBODY] });
