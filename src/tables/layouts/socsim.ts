import type { RawFile } from "../files/raw-file.js";
import { deathRates } from "./death-rates.js";
import { type Figure, type Reading, SEXES, tidy } from "./figures.js";
import type { Publication } from "./publication.js";
import type { Choice, ReadContext } from "./read-context.js";
import { blockFor, isByDuration, parities } from "./socsim-defaults.js";
import { type Block, isRateFile, parseRateFile, type RateFile, type Subject } from "./socsim-file.js";
import { figuresOf, type Step, stepsFor, sumOfSteps } from "./socsim-steps.js";

const MARITAL: Readonly<Record<string, string>> = {
  single: "NM",
  married: "M",
  divorced: "D",
  widowed: "W",
  cohabiting: "C",
};
const GROUP: Choice = { key: "group", plural: "groups" };
const STATUS: Choice = { key: "status", plural: "marital statuses" };

/** What is read of a file: one kind of event, in one group. */
interface Selection {
  readonly file: RateFile;
  /** The listed blocks of that kind, in any group. */
  readonly blocks: readonly Block[];
  readonly group: number;
  /** The one status that `where` asks for. */
  readonly chosen?: string;
  /** The states of the scenario's marital dimension, if it has one. */
  readonly states?: readonly string[];
}

/** The statuses that need rates: the scenario's, or else SOCSIM's, with cohabiting only if the file names it. */
function statusesOf({ blocks, chosen, states }: Selection): string[] {
  const isUsed = (status: string): boolean =>
    states ? states.includes(MARITAL[status]) : status !== "cohabiting" || blocks.some((one) => one.status === status);
  return chosen ? [chosen] : Object.keys(MARITAL).filter(isUsed);
}

/** One status's deaths or births. Neighbouring parities that share a block make one range. */
function byParity(file: RateFile, subject: Subject, context: ReadContext): Figure[] {
  const all = subject.event === "birth" ? parities(file) : [0];
  const blocks = all.map((parity) => blockFor(file, subject, parity));
  const firsts = all.filter((parity) => parity === 0 || blocks[parity] !== blocks[parity - 1]);
  return firsts.flatMap((first, at) => {
    const last = (firsts[at + 1] ?? Infinity) - 1;
    const parity = last === Infinity ? `${first}+` : last === first ? `${first}` : `${first}-${last}`;
    return figuresOf(stepsFor(file, subject, context, first), parity === "0+" ? {} : { parity });
  });
}

/** One sex's deaths or births. Statuses become a column only if their rates differ. */
function vitalFigures(selection: Selection, sex: string, context: ReadContext): Figure[] {
  const { file, blocks, group, states, chosen } = selection;
  const [{ event, line }] = blocks;
  const wanted = statusesOf(selection);
  const statuses = wanted.length > 0 ? wanted : statusesOf({ ...selection, states: undefined });
  const rates = new Map(statuses.map((status) => [status, byParity(file, { event, group, sex, status }, context)]));
  const given = statuses.filter((status) => rates.get(status)?.length);
  const lacking = statuses.filter((status) => !given.includes(status)).join(", ");
  const areAlike = (some: readonly string[]): boolean =>
    new Set(some.map((status) => JSON.stringify(rates.get(status)?.map(({ of, value }) => [of, value])))).size === 1;
  const labelled = (status: string, of: Figure["of"] = {}): Figure[] =>
    (rates.get(status) ?? []).map((one) => ({ ...one, of: { ...(event === "death" && { sex }), ...of, ...one.of } }));
  const explainGap = (): void => {
    const cause = `the ${lacking} have no ${event} block to use, and SOCSIM gives them a rate of zero`;
    if (lacking !== "") context.warn(cause, "Add their blocks, if they should have rates.", line);
  };

  if (areAlike(statuses)) {
    explainGap();
    if (given.length === 0) return event === "birth" ? figuresOf([{ line, low: 0, rate: 0 }], {}) : [];
    if (!chosen) context.note("the same rates hold for every marital status");
    return labelled(given[0]);
  }
  const { kind, dimensions } = context.query;
  if (!states && kind !== "unknown" && given[0] === "single" && areAlike(given)) {
    context.warn(
      `with no \`marital\` states, everyone takes the single's ${event} rates; SOCSIM gives the ${lacking} none`,
      "Add `marital: [NM, M, D, W]` under `states`, or say `where: { status: single }`.",
    );
    return labelled("single");
  }
  if (wanted.length === 0 || (!states && dimensions.length > 0)) {
    const fix = `Add \`marital: [NM, M, D, W]\` under \`states\`, or give everyone one status's rates, as in \`where: { status: ${given[0]} }\`.`;
    context.refuse("these rates differ by marital status", fix);
  }
  explainGap();
  context.note("single, married, divorced, widowed and cohabiting are the `marital` states NM, M, D, W and C");
  const others = states?.filter((state) => !Object.values(MARITAL).includes(state)) ?? [];
  if (others.length > 0) context.warn(`SOCSIM has no status for ${others.join(", ")}, so the file gives them no rates`);
  return given.flatMap((status) => labelled(status, { marital: MARITAL[status] }));
}

const isZero = (steps: readonly Step[]): boolean => steps.every(({ rate }) => rate === 0);

function marriages({ file, group }: Selection, status: string, context: ReadContext): Figure[] {
  return Object.values(SEXES).flatMap((sex) => {
    const subject = { event: "marriage", group, sex, status };
    const steps = stepsFor(file, subject, context);
    // Files rule out polygamy by a block of zeros.
    if (status === "married" && isZero(steps)) return [];
    if (status === "married" && sex === "female") {
      const line = steps.find(({ rate }) => rate > 0)?.line;
      context.refuse("married women cannot marry again here", "Remove this block, or make its values 0.", line);
    }
    const clock = status !== "single" && isByDuration(file, subject) ? "duration" : "age";
    return figuresOf(steps, { sex, from: MARITAL[status], to: "M" }, clock);
  });
}

/**
 * In SOCSIM each spouse draws a time of divorce, and the first ends the marriage. Both sexes get the couple's rate,
 * which is right for lives on their own, and for a market in which only the wife's clock runs.
 */
function divorces({ file, group }: Selection, status: string, context: ReadContext): Figure[] {
  if (status !== "married" && status !== "cohabiting") return [];
  const sexes = Object.values(SEXES);
  const [wife, husband] = sexes.map((sex) => stepsFor(file, { event: "divorce", group, sex, status }, context));
  const steps = sumOfSteps(wife, husband);
  if (steps.length === 0) return [];
  context.note("each spouse draws in SOCSIM, so a divorce rate is the wife's plus the husband's, by years married");
  if (status === "cohabiting") context.warn("cohabitants who part become NM; SOCSIM gives back their earlier status");
  const move = { from: MARITAL[status], to: status === "married" ? "D" : "NM" };
  return sexes.flatMap((sex) => figuresOf(steps, { sex, ...move }, "duration"));
}

function maritalMoves(selection: Selection, context: ReadContext): Figure[] {
  const { blocks, chosen } = selection;
  const unused = blocks.find(({ event, status }) => event === "divorce" && !/married|cohabiting/.test(status));
  if (unused) context.warn(`the ${unused.status} cannot divorce, so this block is unused`, "Remove it.", unused.line);
  // A listed status that the scenario lacks is kept, to be refused by its name.
  const named = chosen ? [] : blocks.map(({ status }) => status);
  const statuses = [...new Set([...statusesOf(selection), ...named])];
  return [marriages, divorces].flatMap((moves) => statuses.flatMap((status) => moves(selection, status, context)));
}

/** A group with no block of its own can be asked for too, since it falls back on the one before. */
function chooseGroup(file: RateFile, blocks: readonly Block[], context: ReadContext): number {
  const highest = [...file.blocks, ...file.factors].reduce((most, { group }) => Math.max(most, group), 1);
  const factors = file.factors.filter(({ event }) => blocks.some((block) => block.event === event));
  const groups =
    context.keysFor(GROUP).length > 0
      ? Array.from({ length: highest }, (_, index) => index + 1)
      : [...blocks, ...factors].map(({ group }) => group);
  return context.choose(GROUP, groups, (group) => [`${group}`])[0];
}

function read(raw: RawFile, context: ReadContext): Reading {
  const { kind, drives = "marital", dimensions } = context.query;
  const file = parseRateFile(raw.text ?? "", context);
  const kindOf = ({ event }: Block): string => (event === "marriage" || event === "divorce" ? "dimension" : event);
  const suited = file.blocks.filter((block) => kindOf(block) === kind);
  const named = (block: Block): string[] => [kindOf(block) === "dimension" ? "marital" : block.event];
  const blocks = context.choose({ key: "event", plural: "events" }, suited.length > 0 ? suited : file.blocks, named);
  const [{ event, line }] = blocks;
  if (event === "transit") context.refuse("moves between SOCSIM's groups are not read", "Write them as a table.", line);
  const isChosen = context.keysFor(STATUS).length > 0;
  const selection: Selection = {
    file,
    blocks,
    group: chooseGroup(file, blocks, context),
    chosen: isChosen ? context.choose(STATUS, Object.keys(MARITAL), (status) => [status])[0] : undefined,
    states: dimensions.find(({ name }) => name === drives)?.values,
  };
  context.note("ages are upper bounds in the file, and lower bounds here");
  if (event === "birth") {
    context.note("monthly birth rates are multiplied by 12");
    return tidy("birth", vitalFigures(selection, "female", context), context);
  }
  context.note("monthly probabilities become rates a year, as −12 ln(1 − p)");
  if (event !== "death") return tidy("transitions", maritalMoves(selection, context), context);
  const sexes = Object.values(SEXES).filter((sex) => blocks.some((block) => block.sex === sex));
  return deathRates(
    sexes.flatMap((sex) => vitalFigures(selection, sex, context)),
    context,
  );
}

/** SOCSIM's rate files: blocks of monthly values by age. */
export const socsim: Publication = { name: "SOCSIM", recognises: (raw) => isRateFile(raw.text ?? ""), read };
