# A corridor small enough to fit many times: three places in Mexico, two in the US, and lives that end at 26.
extends: mexico-choice
name: A small corridor
start: 1994
end: 2004
ages: { last: 26 }
places:
  file: lifecourse:rates/mexico-choice-places.csv
  where: { place: [Baja California, Jalisco, Nuevo Leon, California, Texas] }
# Cheap moves, so that a small panel has many of each kind.
parameters:
  {
    entry_shift: 0,
    abroad_wage_shift: 0,
    return_fixed_men: 2,
    return_fixed_women: 3,
    internal_age: 0.02,
    marriage_base: 0.3,
    legalisation_base: 0,
  }
sample:
  size: 600
  fullShare: 0.3
  full: { meanAge: 26, education: [0, 1, 0, 0, 0] }
  partial: { meanAge: 26, education: [0, 1, 0, 0, 0] }
  familyAbroad: 0
  homes: null
