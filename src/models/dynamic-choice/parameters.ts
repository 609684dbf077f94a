/** The value of each parameter, by its name. A corridor has every one of `parameterNames`. */
export type Parameters = Readonly<Record<string, number>>;

const WAGE_TERMS = ["constant", "age", "age_squared", "male", "family", "match", "sd"];
const HAZARD_TERMS = ["base", "age", "age_squared", "male", "family"];
const MOVE_TERMS = ["fixed_men", "fixed_women", "distance", "age", "population"];
const BY_EDUCATION = ["unauthorised_wage", "legal_wage", "entry", "legalisation", "marriage"];

export const MATCH_SHARES = ["match_low_low", "match_low_medium", "match_medium_low", "match_medium_medium"];
const SHARES = ["discount", "mover_share", "working_women", "crisis_chance", "crisis_drop", "marriage_spouse_abroad"];
const AMOUNTS = ["unauthorised_wage_sd", "legal_wage_sd", "patrol_hours", "pooled_population"];

/** Large enough for any use, and small enough that no sum of products overflows. */
const LARGEST = 1e12;

const terms = (prefix: string, names: readonly string[]): string[] => names.map((name) => `${prefix}_${name}`);

/** A label as the end of a parameter's name: `San Diego` gives `san_diego`, and `13+` gives `13`. */
export function nameEnding(label: string): string {
  return (label.toLowerCase().match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).join("_");
}

export function parameterNames({
  education,
  crossings,
}: Record<"education" | "crossings", readonly string[]>): string[] {
  const names = [
    ...["wage_weight", "home_bias", "with_spouse_men", "with_spouse_women", "family_abroad"],
    ...["unauthorised_wage", "legal_wage"].flatMap((prefix) => terms(prefix, WAGE_TERMS)),
    ...["entry", "return", "internal"].flatMap((prefix) => terms(prefix, MOVE_TERMS)),
    ...["entry_railway", "entry_shift", "abroad_wage_shift"],
    ...["unauthorised_fixed", "unauthorised_distance", "enforcement_cost"],
    ...terms("crossing", crossings.map(nameEnding)),
    ...["legalisation", "marriage"].flatMap((prefix) => terms(prefix, HAZARD_TERMS)),
    "marriage_abroad",
    ...BY_EDUCATION.flatMap((prefix) => terms(`${prefix}_education`, education.map(nameEnding))),
  ];
  return [...new Set([...names, ...SHARES, ...MATCH_SHARES, ...AMOUNTS])];
}

/** The least and the greatest value allowed. The match shares must also leave no negative cell in `matchShares`. */
export function parameterBounds(name: string): readonly [number, number] {
  if (SHARES.includes(name)) return [0, 1];
  if (MATCH_SHARES.includes(name)) return [0, 1 / 3];
  return [AMOUNTS.includes(name) ? 0 : -LARGEST, LARGEST];
}
