// The one step in which a table's numbers get their meaning. Three questions are put to all the evidence: what the
// numbers are, their scale, and the time that they are over. An option such as `per` answers its question outright.
import { holdsFlows } from "../../request.js";
import type { TableReading } from "../table-reading.js";
import type { Interval, Quantity } from "../words/hints.js";
import { intervalOfProbabilities, intervalOfRates } from "./decide-interval.js";
import { checkCounts, quantityOfRates } from "./decide-quantity.js";
import { scaleOf, scaleOfRates } from "./decide-scale.js";
import type { Evidence } from "./evidence.js";
import type { Numbers } from "./settle.js";

export interface Meaning {
  readonly quantity: Exclude<Quantity, "other">;
  /** What the numbers are multiplied by. */
  readonly factor: number;
  readonly over: Interval;
}

/** What a column that is wanted for rates holds. */
export function meaningOfRates(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): Meaning {
  const quantity = quantityOfRates(evidence, numbers, reading);
  if (quantity === "survivors") return { quantity, factor: 1, over: "ageGroup" };
  const factor = 1 / (scaleOfRates(evidence, reading) ?? 1);
  const over =
    quantity === "rates" ? intervalOfRates(evidence, reading) : intervalOfProbabilities(evidence, numbers, reading);
  return { quantity, factor, over };
}

/** Events over exposure are rates a year, since the exposure has been put in person-years. */
export function computedMeaning({ request }: TableReading): Meaning {
  return { quantity: "rates", factor: 1 / (request.options.per ?? 1), over: 1 };
}

/** What a column that is wanted for numbers of people holds. */
export function meaningOfCounts(evidence: readonly Evidence[], numbers: Numbers, reading: TableReading): Meaning {
  const { kind, options } = reading.request;
  const over = holdsFlows(kind) ? intervalOfRates(evidence, reading) : 1;
  if (options.total !== undefined) return { quantity: "shares", factor: options.total / 100, over };
  if (options.unit === undefined) checkCounts(evidence, numbers, reading);
  return { quantity: "counts", factor: scaleOf("unit", evidence, reading) ?? 1, over };
}
