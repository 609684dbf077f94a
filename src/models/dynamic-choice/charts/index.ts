import type { Section } from "../../../charts/section.js";
import { crossings } from "./crossings.js";
import { groups, sample } from "./groups.js";
import { byAge, byYear } from "./moves.js";

export const SECTIONS: readonly Section[] = [byYear, byAge, crossings, groups, sample];
