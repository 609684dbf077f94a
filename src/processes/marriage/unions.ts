import type { Indicator } from "../../population/indicators.js";
import { BOTH } from "../../population/indicators.js";
import type { Kin } from "../../population/kin.js";
import type { Marital } from "../../population/marital.js";
import { DEAD, NOBODY } from "../../population/people.js";
import type { World } from "../../population/world.js";
import type { Hazard } from "../../rates/hazard.js";
import { FEMALE } from "../../rates/rate-table.js";

/** Makes and ends marriages, so that both spouses' states always agree. */
export class Unions {
  /** The row for a wedding, by the state that it ends. */
  private readonly weddings: number[];
  private readonly divorce: number;
  private readonly widowhood: number;
  private readonly ageGap: Indicator;
  private readonly ageAtFirstMarriage: Indicator;

  /** `otherMoves` has women's divorce rates, and any rates between the unmarried states. */
  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly marital: Marital,
    otherMoves: Hazard,
  ) {
    const { dimension, married, divorced, widowed } = marital;
    const { people, space } = world;
    const states = space.dimensions[dimension].values.map((_, state) => state);
    this.weddings = states.map((from) => world.defineChange(dimension, from, married, "wedding"));
    this.divorce = world.defineChange(dimension, married, divorced, "divorce");
    this.widowhood = world.defineChange(dimension, married, widowed, "widowhood");
    this.ageGap = world.indicator("ageGap", { as: "mean", of: "flow" });
    this.ageAtFirstMarriage = world.indicator("ageAtFirstMarriage", { as: "mean", of: "flow", bySex: true });

    const plainMoves = states.map((): number[] => []);
    for (const [from, to] of space.movesIn(dimension, otherMoves)) {
      if (from !== married) plainMoves[from][to] = world.defineChange(dimension, from, to);
    }
    world.clock({
      name: "divorce",
      hazard: otherMoves,
      origin: people.since[dimension],
      onFire: {
        happen: (person, to) => {
          const from = people.value(person, dimension);
          if (from === married) this.part(person);
          else world.change(person, dimension, to, plainMoves[from][to]);
        },
      },
    });
    world.on.left.listen((person) => this.leaveSpousesOf(person));
  }

  wed(wife: number, husband: number): void {
    const { people } = this.world;
    this.ageGap.add(BOTH, people.born.get(wife) - people.born.get(husband));
    this.kin.marry(wife, husband);
    this.recordWedding(wife, husband);
    this.recordWedding(husband, wife);
    this.world.on.united.emit(wife, husband);
  }

  private recordWedding(person: number, spouse: number): void {
    const { world, marital } = this;
    const from = world.people.value(person, marital.dimension);
    if (from === marital.single) this.ageAtFirstMarriage.add(world.people.sex(person), world.age(person));
    world.change(person, marital.dimension, marital.married, this.weddings[from], spouse);
  }

  private part(wife: number): void {
    const { world, kin, marital } = this;
    const husband = kin.spouse(wife);
    if (husband !== NOBODY) kin.endMarriage(wife);
    world.change(wife, marital.dimension, marital.divorced, this.divorce, husband);
    if (husband === NOBODY) return;
    world.change(husband, marital.dimension, marital.divorced, this.divorce, wife);
    world.on.divorced.emit(wife, husband);
  }

  /** The spouse of someone who leaves observation alive stays married. */
  private leaveSpousesOf(person: number): void {
    const { world, kin, marital } = this;
    for (let spouse = kin.spouse(person); spouse !== NOBODY; spouse = kin.spouse(person)) {
      kin.endMarriage(world.people.sex(person) === FEMALE ? person : spouse);
      if (world.people.status.get(person) !== DEAD) continue;
      world.change(spouse, marital.dimension, marital.widowed, this.widowhood, person);
    }
  }
}
