# The model as the slides of Klabunde, Zinn and Leuchter describe it, with none of their next steps: monogamy, rates by
# age and sex, no schooling and no return. A null removes what `senegal` has.
format: 1
extends: senegal
name: Senegal, as on the MAFE slides
description: The MAFE model as first described, with monogamy and no return

states:
  education: null
atAge: null
adjust: null

rates:
  marital: ../rates/senegal-marital.csv # men's rates are raised, to supply the husbands that polygyny would
  return: null

marriageMarket:
  maxWives: 1
  candidates: all # the chooser compares everyone in the market
  scarceSexChooses: false
  compatibility: null

budget:
  wages:
    home: { mean: 425 } # published (ILOSTAT, 2019)
    abroad: { mean: 2769 }
    multiply: null

migration: # assumed, to give 3 to 4 departures a year per 1,000 residents
  attitude: { familyAbroad: 0.3 }
  stageRate: 0.8
