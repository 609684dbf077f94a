import type { Section } from "../../../charts/section.js";
import { cities } from "./cities.js";
import { trips } from "./trips.js";
import { conditions, moves } from "./years.js";

export const SECTIONS: readonly Section[] = [moves, conditions, cities, trips];
