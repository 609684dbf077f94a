import type { Choice } from "./read-context.js";

/** Any of these keys of `where` chooses a place, by its name or by any of its codes. */
export const PLACE: Choice = {
  key: "country",
  plural: "places",
  synonyms: [
    ..."name location place region area geo code country_code location_code LocID PopName".split(" "),
    ..."iso2 iso3 ISO2_code ISO3_code".split(" "),
    "Region, subregion, country or area",
  ],
};

let regions: Intl.DisplayNames | undefined;

/** The English name for a UN numeric code or a two-letter one, for files that have only the code. */
export function countryName(code: string): string {
  if (!/^(\d{1,3}|[A-Z]{2})$/.test(code)) return "";
  regions ??= new Intl.DisplayNames("en", { type: "region", fallback: "none" });
  const { region } = new Intl.Locale(`und-${/\d/.test(code) ? code.padStart(3, "0") : code}`);
  // Three digits that stay digits are no country, and the UN numbers its regions in its own way.
  return region === undefined || /\d/.test(region) ? "" : (regions.of(region) ?? "");
}
