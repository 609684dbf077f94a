# Lessem (2017), "Mexico-US immigration: effects of wages and border enforcement". See docs/dynamic-choice.md.
format: 1
model: dynamic-choice
name: Where to live, in Mexico or the US
description: People and couples look ahead, and choose each year where to live and where to cross (Lessem 2017).
seed: 1
start: 1980 # published, section 4: choices up to 2004
end: 2005

ages: { first: 17, last: 65 } # published, section 6
education: [0-4, 5-8, 9-11, "12", 13+] # published: years at school
estimates: ../rates/mexico-choice-parameters.csv # each row gives its basis and source
places: ../rates/mexico-choice-places.csv # published groups (Table A3) and censuses; assumed positions
crossings: ../rates/mexico-choice-crossings.csv # published sectors; assumed positions
roadFactor: 1.25 # assumed
originWages: ../rates/mexico-choice-wages.csv # published, Tables A4 to A6
enforcement: ../rates/mexico-choice-enforcement.csv # published Border Patrol agents; assumed shares before 1992
enforcementLag: 2 # published, section 6.2

# The paper prints none of these. They are fitted to mexico-choice-targets.csv, and no printed estimate is changed.
parameters:
  entry_shift: 0.4165 # fitted, to Table 15's baseline
  marriage_base: 0.1842 # fitted, to the share married in Table 1
  legalisation_base: -0.00473 # fitted, to the share with legal status in Tables 1 and 2

sample:
  size: 10000 # the paper has 47,526
  fullShare: 0.1359 # published, section 4: 6,457 of them
  full: { male: 0.6066, meanAge: 29.88, education: [17.33, 41.33, 30.17, 7.64, 3.53] } # published, Table 1
  partial: { male: 0.4894, meanAge: 25.18, education: [9.42, 31.8, 31.94, 13.99, 12.85] } # published, Table 2
  familyAbroad: 0.3 # assumed
  homes: mexico-choice-homes.csv # published, Table A3: person-years in each state, taken for homes
