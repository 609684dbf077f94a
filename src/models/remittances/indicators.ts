import type { IndicatorMeaning } from "../../engine/indicators.js";
import { MOMENTS, POPULATIONS } from "./table-four.js";

const WHOLE_RUN = [
  ...[...POPULATIONS, ...MOMENTS].map(({ quantity }) => quantity),
  ...["peopleIn50000Families", "ruralUrbanWealthGap", "firstUrbanShare", "grossOverNet"],
  ...["newYorkTakeOffSize", "wealthTakeOffSize"],
];

export const INDICATORS: Record<string, IndicatorMeaning> = {
  inRural: { kind: "stock", chart: { title: "People in rural Ecuador", unit: "People" } },
  inUrban: { kind: "stock", chart: { title: "People in urban Ecuador", unit: "People" } },
  inNewYork: { kind: "stock", chart: { title: "People in New York", unit: "People" } },
  internalMoves: { kind: "events" },
  internalRemittances: { kind: "flow" },
  lostRemittances: { kind: "flow" },
  ...Object.fromEntries(WHOLE_RUN.map((name) => [name, { kind: "wholeRun" }])),
};
