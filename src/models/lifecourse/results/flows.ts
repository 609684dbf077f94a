import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { type Calendar, Indicator } from "../../../engine/indicators.js";
import type { EventKind } from "../../../engine/journal.js";
import type { EventCount } from "../../../processes/definition.js";
import { SHIPPED } from "../../../processes/index.js";

/** The flows that are sums of events. A scenario has those for which it has a kind of event. */
const FLOWS: readonly EventCount[] = [
  { name: "births", counts: ({ event, isSilent }) => event === "newborn" && isSilent === true },
  { name: "deaths", counts: ({ event }) => event === "death" },
  { name: "immigrations", counts: ({ event }) => event === "immigration" },
  { name: "emigrations", counts: ({ event }) => event === "emigration" },
  {
    name: "netMigration",
    counts: ({ event }) => event === "immigration" || event === "emigration",
    less: ({ event }) => event === "emigration",
  },
  { name: "agedOut", counts: ({ event, isSilent }) => event === "max-age" && isSilent === true },
  {
    name: "marriages",
    counts: ({ event, from, to, detail }) => event === "marital" && to === "M" && (from !== to || detail === "wedding"),
    couples: true,
  },
  {
    name: "divorces",
    counts: ({ event, from, to, detail }) =>
      event === "marital" && from === "M" && (to === "D" || detail === "divorce"),
    couples: true,
  },
  {
    name: "widowhoods",
    counts: ({ event, to, detail }) => event === "marital" && (to === "W" || detail === "widowhood"),
  },
  ...SHIPPED.flatMap(({ eventCounts = [] }) => eventCounts),
];

/** Sorts kinds of event into the few groups that the flows tell apart, so that 90,000 kinds of move need one sum. */
export class Flows {
  /** For each kind, its group. */
  readonly groups: Int32Array;
  /** For each group, what one of its events adds to each of FLOWS: 1, −1 or 0. */
  private readonly signs: number[][] = [];
  private readonly hasBirths: boolean;

  constructor(kinds: readonly EventKind[]) {
    const signs = FLOWS.map(() => 0);
    this.groups = Int32Array.from(kinds, (kind) => {
      for (let flow = 0; flow < FLOWS.length; flow++) {
        signs[flow] = FLOWS[flow].counts(kind) ? (FLOWS[flow].less?.(kind) ? -1 : 1) : 0;
      }
      const known = this.signs.findIndex((group) => group.every((sign, flow) => sign === signs[flow]));
      return known >= 0 ? known : this.signs.push([...signs]) - 1;
    });
    this.hasBirths = kinds.some(({ event }) => event === "birth");
  }

  /** The flows that the scenario has. `events` are by group, then year, then sex. */
  indicators(calendar: Calendar, events: Float64Array): Indicator[] {
    const { censuses } = calendar;
    return FLOWS.flatMap(({ name, couples }, flow) => {
      // Every run can count newborns, but only one with birth rates has any to count.
      const isUsed = name === "births" ? this.hasBirths : this.signs.some((group) => group[flow] !== 0);
      if (!isUsed && name !== "deaths") return [];
      const options = { as: "total", of: "flow", bySex: true, couples } as const;
      const indicator = new Indicator(name, options, calendar, { now: calendar.start });
      for (const [group, signs] of this.signs.entries()) {
        for (let year = 0; signs[flow] !== 0 && year < censuses.length; year++) {
          for (let sex = FEMALE; sex <= MALE; sex++) {
            const count = events[2 * (group * censuses.length + year) + sex];
            indicator.addAt(censuses[year], sex, signs[flow] * count, count);
          }
        }
      }
      return [indicator];
    });
  }
}
