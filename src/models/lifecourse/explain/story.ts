import { isoDate, type Span } from "../../../engine/time.js";
import type { Value } from "../../../tables/results.js";
import { roundedYears } from "../../../tables/write/write-digits.js";
import { decisionEntry, type Entry, folded } from "./decisions.js";
import type { Row } from "./life.js";
import { bySex, type Life, type Relative } from "./life.js";

const NOT_STATES = ["person", "sex", "born", "entered", "left", "reason", "mother", "father", "spouse", "parity"];

/** Rounded as in the run's files, so that a replay gives the dates that they give. */
const timeOf = (value: Value): number => roundedYears(Number(value));
const dateOf = (value: Value): string => isoDate(timeOf(value));
const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

/** Cut, not rounded, so that its whole part is the completed age. The margin is the rounding of the two times. */
function ageAt(time: number, { born }: Row): string {
  return (Math.floor((time - timeOf(born) + 2e-6) * 10) / 10).toFixed(1);
}

function ownEvent({ event, from, to, other, detail }: Row, { person, family }: Life): string {
  const relative = family.find((one) => one.person.person === other);
  const move = `${event}: ${from} to ${to}`;
  const spouse = other === null ? "a spouse outside the simulation" : `person ${other}`;
  if (event === "birth") return `Gives birth to a ${relative?.role ?? "child"}, person ${other}.`;
  if (event === "marital" && detail === "wedding") return `Marries ${spouse} (${move}).`;
  if (event === "marital" && detail === "divorce") return `Is divorced from ${spouse} (${move}).`;
  if (event === "marital" && detail === "widowhood") {
    return from === to ? `Loses one of his wives, ${spouse}.` : `Is widowed by the death of ${spouse} (${move}).`;
  }
  if (event === "retirement") return "Reaches retirement.";
  if (event === "migration" && to === "home")
    return `Returns home${detail ? ` ${detail}` : ""} (country: ${from} to ${to}).`;
  if (event === "migration")
    return detail ? `Moves abroad ${detail}.` : `Crosses the border (country: ${from} to ${to}).`;
  if (event === "migration-failed") return "Fails at the border, and stays at home.";
  if (event === "stage" && detail === "no longer eligible") {
    return `Stops deciding, being no longer of migrating age or at home (stage ${from} to ${to}).`;
  }
  if (event === "stage") {
    if (detail === "attempt") return `Sets out (stage ${from} to the attempt).`;
    return `${to === "none" ? "Gives up the idea of" : "Moves closer to"} migrating (stage ${from} to ${to}).`;
  }
  // An event of a user's process changes no state.
  if (from === null && to === null) {
    return `Has the event ${event}${other === null ? "" : `, with person ${other}`}${detail ? ` (${detail})` : ""}.`;
  }
  const cause =
    detail === "after" ? ", after a set time" : detail === null || detail === "at-age" ? "" : `, on ${detail}`;
  return `${bySex(person, "Her", "His")} ${event} state changes from ${from} to ${to}${cause}.`;
}

/** A relative's birth, migrations and exit, where the person's own events do not tell of them. */
function eventsOfRelative({ role, person: relative, migrations }: Relative, { person, events }: Life): Entry[] {
  const shared = events.filter(({ other }) => other === relative.person);
  const marital = shared.filter(({ event }) => event === "marital");
  const isSpouse = role === "wife" || role === "husband";
  const isFirst = person.spouse === relative.person || relative.spouse === person.person;
  function entryAt(value: Value, what: string): Entry[] {
    const time = timeOf(value);
    const latest = marital.findLast((row) => timeOf(row.time) <= time)?.detail;
    if (isSpouse && (latest === undefined ? !isFirst : latest === "widowhood")) return [];
    const who = `${bySex(person, "Her", "His")} ${isSpouse && latest === "divorce" ? "former " : ""}${role}`;
    return [{ time, text: `${who}, person ${relative.person}, ${what}.` }];
  }
  const { reason, left } = relative;
  const exit =
    reason === "death" ? `dies aged ${ageAt(timeOf(left), relative)}` : reason === "emigration" && "emigrates";
  return [
    ...(shared.some(({ event }) => event === "birth") ? [] : entryAt(relative.born, "is born")),
    ...migrations.flatMap(({ time, event, to }) =>
      entryAt(time, event !== "migration" ? "fails at the border" : to === "home" ? "returns home" : "migrates"),
    ),
    ...(exit ? entryAt(left, exit) : []),
  ];
}

/** Some of a person's states at entry, or of the last values of the columns that processes have added. */
function pairs(person: Row, isWanted: (name: string) => boolean): string[] {
  const names = Object.keys(person).filter((name) => !NOT_STATES.includes(name) && isWanted(name));
  return names.map((name) => `${name} ${person[name] ?? "empty"}`);
}

const attributeIn = (row: Row, name: string): string => `${name} ${Number(Number(row[name]).toPrecision(6))}`;

/** At each change of state, the attributes that differ from when they were last told. */
function newAttributes({ person, episodes = [] }: Life, attributes: readonly string[]): Entry[] {
  return episodes.flatMap((episode, at) => {
    const changed = attributes.filter((name) => episode[name] !== (episodes[at - 1] ?? person)[name]);
    const text = `Now has ${changed.map((name) => attributeIn(episode, name)).join(", ")}.`;
    return changed.length > 0 ? { time: timeOf(episode.start), text } : [];
  });
}

function beginning(
  { person, events }: Life,
  span: Span,
  dimensions: readonly string[],
  attributes: readonly string[],
): Entry[] {
  const [born, entered] = [timeOf(person.born), timeOf(person.entered)];
  const states = pairs(person, (name) => dimensions.includes(name));
  if (born < entered && (person.parity ?? null) !== null) states.push(`parity ${person.parity}`);
  states.push(...attributes.filter((name) => name in person).map((name) => attributeIn(person, name)));
  if (person.spouse !== null) states.push(`married to person ${person.spouse}`);
  const details = states.length > 0 ? [states.join(", ")] : [];
  const birth = { time: born, text: `Is born, a ${bySex(person, "girl", "boy")}.` };
  if (events.some(({ event }) => event === "immigration"))
    return [birth, { time: entered, text: "Immigrates.", details }];
  if (born >= entered) return [{ ...birth, details }];
  const text = entered <= timeOf(span.low) ? "Is there when the run starts." : "Comes under observation.";
  return [birth, { time: entered, text, details }];
}

const ENDINGS: Readonly<Record<string, { now: string; past: string }>> = {
  death: { now: "Dies.", past: "died" },
  emigration: { now: "Emigrates, and is followed no further.", past: "emigrated" },
  "max-age": { now: "Reaches the highest age observed, alive.", past: "followed until" },
};

function familyLines({ family }: Life): string[] {
  if (family.length === 0) return ["No relative is known in this run."];
  const width = family.reduce((most, { role, person }) => Math.max(most, `${role}${person.person}`.length), 0);
  const lines = family.map(({ role, person }) => {
    const end =
      person.left === null
        ? "alive at the end"
        : `${ENDINGS[String(person.reason)]?.past ?? "left"} ${dateOf(person.left)}`;
    return `  ${`${capitalised(role)}, person ${person.person}`.padEnd(width + 9)}  born ${dateOf(person.born)}, ${end}`;
  });
  return ["Family", ...lines];
}

/** A life in order of time, after a list of the family. */
export function story(
  life: Life,
  span: Span,
  all: boolean,
  dimensions: readonly string[],
  attributes: readonly string[] = [],
): string[] {
  const { person, events, family, decisions } = life;
  const [entered, left] = [timeOf(person.entered), timeOf(person.left ?? span.high)];
  const isToldElsewhere = ({ event, detail }: Row): boolean =>
    ["death", "emigration", "immigration"].includes(String(event)) ||
    (decisions !== undefined && event === "stage" && detail !== "no longer eligible");
  // The sort is stable, so at one instant a decision comes before what follows from it.
  const middle: Entry[] = [
    ...(decisions ?? []).map((decision) => decisionEntry({ ...decision, time: timeOf(decision.time) })),
    ...events
      .filter((row) => !isToldElsewhere(row))
      .map((row) => ({ time: timeOf(row.time), text: ownEvent(row, life) })),
    ...newAttributes(life, attributes),
    ...family
      .flatMap((relative) => eventsOfRelative(relative, life))
      .filter(({ time }) => time >= entered && time <= left),
  ].sort((a, b) => a.time - b.time);
  const told = all ? middle : folded(middle);
  const cause = events.find(({ event }) => event === person.reason)?.detail;
  const words = ENDINGS[String(person.reason)]?.now ?? "Is alive when the run ends.";
  const lastValues = pairs(person, (name) => !dimensions.includes(name) && !attributes.includes(name));
  const details = lastValues.length > 0 ? [lastValues.join(", ")] : [];
  const ending = { time: left, text: cause ? words.replace(/\.$/, ` (${cause}).`) : words, details };
  const lines = [...beginning(life, span, dimensions, attributes), ...told, ending].flatMap(
    ({ time, text, details = [] }: Entry) => [
      `${isoDate(time)}  ${ageAt(time, person).padStart(5)}  ${text}`,
      ...details.map((detail) => `${" ".repeat(21)}${detail}`),
    ],
  );
  const hint = told.length < middle.length ? ["", "--all lists each decision on its own."] : [];
  return [...familyLines(life), "", "Date          Age", ...lines, ...hint];
}
