import { bound, compilable } from "../../engine/compiler/compilable.js";
import { FEMALE } from "../../engine/dimensions.js";
import type { Hazard } from "../../engine/hazard.js";
import type { Indicator } from "../../engine/indicators.js";
import { BOTH } from "../../engine/indicators.js";
import { DEAD, NOBODY } from "../../engine/people.js";
import type { World } from "../../engine/world.js";
import type { Kin } from "../kin/kin.js";
import type { Marital } from "./marital.js";

/** A way for a marriage to end: the state that it leads to, its row, and the row of a man who has another wife. */
interface Ending {
  readonly state: number;
  readonly last: number;
  readonly oneOfSeveral: number;
}

/** Makes and ends marriages, so that both spouses' states always agree. */
export class Unions {
  /** The row for a wedding, by the state that it ends. */
  private readonly weddings: Int32Array;
  /** The rows for other moves, by the state left and then the state entered. */
  private readonly plainMoves: Int32Array[];
  private readonly divorce: Ending;
  private readonly widowhood: Ending;
  private readonly ageGap: Indicator;
  private readonly ageAtFirstMarriage: Indicator;

  /** `otherMoves` has women's divorce rates, and any rates between the unmarried states. */
  constructor(
    private readonly world: World,
    private readonly kin: Kin,
    private readonly marital: Marital,
    otherMoves: Hazard,
    maxWives: number,
  ) {
    const { dimension, married, divorced, widowed } = marital;
    const { people, space } = world;
    const states = space.dimensions[dimension].values.map((_, state) => state);
    this.weddings = Int32Array.from(states, (from) => world.defineChange(dimension, from, married, "wedding"));
    const ending = (state: number, detail: string): Ending => ({
      state,
      last: world.defineChange(dimension, married, state, detail),
      oneOfSeveral: maxWives > 1 ? world.defineChange(dimension, married, married, detail) : -1,
    });
    this.divorce = ending(divorced, "divorce");
    this.widowhood = ending(widowed, "widowhood");
    this.ageGap = world.indicator("ageGap", { as: "mean", of: "flow" });
    this.ageAtFirstMarriage = world.indicator("ageAtFirstMarriage", { as: "mean", of: "flow", bySex: true });

    this.plainMoves = states.map(() => new Int32Array(states.length));
    for (const [from, to] of space.movesIn(dimension, otherMoves)) {
      if (from !== married) this.plainMoves[from][to] = world.defineChange(dimension, from, to);
    }
    world.clock({
      name: "divorce",
      hazard: otherMoves,
      origin: people.since[dimension],
      onFire: bound(this, this.moveAtRate),
    });
    world.on.left.listen(bound(this, this.leaveSpousesOf));
  }

  wed(wife: number, husband: number): void {
    const { kin } = this;
    const { people } = this.world;
    this.ageGap.add(BOTH, people.born.get(wife) - people.born.get(husband));
    kin.marry(wife, husband);
    kin.wives.add(husband, 1);
    this.recordWedding(wife, husband);
    this.recordWedding(husband, wife);
    this.world.recount(husband);
    kin.on.united.emit(wife, husband);
  }

  private moveAtRate(person: number, to: number): void {
    const { world, marital } = this;
    const from = world.people.value(person, marital.dimension);
    if (from === marital.married) this.part(person);
    else world.change(person, marital.dimension, to, this.plainMoves[from][to]);
  }

  private recordWedding(person: number, spouse: number): void {
    const { world, marital } = this;
    const from = world.people.value(person, marital.dimension);
    if (from === marital.single) this.ageAtFirstMarriage.add(world.people.sex(person), world.age(person));
    world.change(person, marital.dimension, marital.married, this.weddings[from], spouse);
  }

  private part(wife: number): void {
    const { kin } = this;
    const husband = kin.spouse(wife);
    if (husband !== NOBODY) kin.endMarriage(wife);
    this.recordEnding(wife, husband, this.divorce);
    if (husband === NOBODY) return;
    this.recordEnding(husband, wife, this.divorce);
    kin.on.divorced.emit(wife, husband);
  }

  /** A man stays married until his last marriage ends. */
  private recordEnding(person: number, spouse: number, ending: Ending): void {
    const { world, marital, kin } = this;
    const { people } = world;
    const isMan = people.sex(person) !== FEMALE;
    if (isMan) kin.wives.add(person, -1);
    if (kin.wives.get(person) > 0)
      world.change(person, marital.dimension, marital.married, ending.oneOfSeveral, spouse);
    else world.change(person, marital.dimension, ending.state, ending.last, spouse);
    if (isMan) world.recount(person);
  }

  /** The spouse of someone who leaves observation alive stays married. */
  private leaveSpousesOf(person: number): void {
    const { world, kin } = this;
    for (let spouse = kin.spouse(person); spouse !== NOBODY; spouse = kin.spouse(person)) {
      kin.endMarriage(world.people.sex(person) === FEMALE ? person : spouse);
      if (world.people.status.get(person) === DEAD) this.recordEnding(spouse, person, this.widowhood);
      else world.followers.affect(spouse);
    }
  }
}

compilable({ code: () => [Unions], uses: () => [BOTH, DEAD, FEMALE, NOBODY] });
