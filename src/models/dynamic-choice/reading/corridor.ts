import type { InputReader } from "../../../tables/read-source.js";
import type { Given } from "../../model.js";
import { type Corridor, NO_CHANGE } from "../inputs.js";
import { nameEnding, parameterNames } from "../parameters.js";
import { type CorridorSettings, corridorSettings } from "../schema.js";
import { readParameters } from "./estimates.js";
import { greatCircleMiles, type Position, readCrossings, readPlaces } from "./geography.js";
import { predictedEnforcement, readEnforcement, readOriginWages } from "./series.js";

function areSound({ ages, education, whatIf }: CorridorSettings, reader: InputReader): boolean {
  const { errors, warnings } = reader.findings;
  const before = errors.length;
  const refuse = (path: string[], cause: string, fix: string): unknown =>
    errors.push({ ...reader.place(path), cause, fix });
  if (ages.last <= ages.first) {
    refuse(["ages"], `ages would go from ${ages.first} to ${ages.last}`, "Put `last` above `first`.");
  }
  const endings = education.map((label) => nameEnding(String(label)));
  const unclear = education.find((_, at) => endings[at] === "" || endings.indexOf(endings[at]) < at);
  if (unclear !== undefined) {
    const cause = `the education group "${unclear}" would have no parameters of its own`;
    refuse(["education"], cause, "Give labels that differ in a letter or a digit.");
  }
  const changes = Object.entries(NO_CHANGE).filter(([key, usual]) => whatIf[key as keyof typeof whatIf] !== usual);
  if (whatIf.wives === "held" && changes.length === 1) {
    const cause = "`whatIf` changes nothing else, so holding wives has no effect";
    const fix = "Change a wage or enforcement in `whatIf`. Changes to `parameters` or a table reach wives too.";
    warnings.push({ ...reader.place(["whatIf", "wives"]), cause, fix });
  }
  return errors.length === before;
}

/** Undefined once the schema or this has reported why it cannot be read. */
export async function readCorridor(given: Given, reader: InputReader): Promise<Corridor | undefined> {
  const map = await readPlaces(given, reader);
  const posts = await readCrossings(given, reader);
  const crossings = posts?.map(({ name }) => name);
  const levels = crossings && (await readEnforcement(given, crossings, reader));
  const settings = corridorSettings.safeParse(given).data;
  if (!settings || !areSound(settings, reader)) return undefined;
  const education = settings.education.map(String);
  const originWages = await readOriginWages(given, education, reader);
  if (!posts || !crossings) return undefined;
  const parameters = await readParameters(given, settings.parameters, parameterNames({ education, crossings }), reader);
  if (!map || !levels || !originWages || !parameters) return undefined;

  const { ages, whatIf, roadFactor } = settings;
  const milesTo = (ends: readonly Position[]): number[][] =>
    map.places.map((place) => ends.map((other) => roadFactor * greatCircleMiles(place, other)));
  return {
    ...{ ...map, crossings, education, originWages, parameters, whatIf },
    firstAge: ages.first,
    lastAge: ages.last,
    miles: milesTo(map.places),
    milesToCrossing: milesTo(posts),
    enforcement: predictedEnforcement(levels, settings.enforcementLag),
  };
}
