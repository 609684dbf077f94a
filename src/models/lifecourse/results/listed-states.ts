import { combinationsOf } from "../../../engine/dimensions.js";
import type { StateSpace } from "../../../engine/states.js";

/** Programs rely on the rows of zero in every scenario up to this size, so it must never fall. */
const MAX_FULLY_LISTED = 1250;

/** Whether the user's dimensions make so few combinations that tables list them all, with anyone in them or not. */
export const isFullyListed = ({ own }: StateSpace): boolean => combinationsOf(own) <= MAX_FULLY_LISTED;
