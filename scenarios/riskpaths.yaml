# Statistics Canada's teaching model of first pregnancies and unions. Every rate is published: they are the model's
# parameters for Bulgaria before 1989, as OpenM++ ships them.
format: 1
name: RiskPaths
description: Unions and first pregnancies in a cohort of Bulgarian women, after Statistics Canada's RiskPaths
seed: 1
start: 2000 # The dates play no part.
end: 2040 # Nobody has a first pregnancy or a first union from 40 on.

states:
  union: [never, first, afterFirst, second, afterSecond]
  pregnancy: [childless, pregnant]

population:
  cohort: { size: 100000, female: 1 }

parameters:
  # The relative risk of a first pregnancy in each state of union.
  earlyInFirst: 1 # for its first three years
  laterInFirst: 0.2523
  inSecond: 0.8048
  outOfUnion: 0.0648

rates:
  death: [{ age: 0, rate: 0 }]
  pregnancy:
    - { from: childless, to: pregnant, age: 15, rate: 0.2869 }
    - { from: childless, to: pregnant, age: 17.5, rate: 0.7591 }
    - { from: childless, to: pregnant, age: 20, rate: 0.8458 }
    - { from: childless, to: pregnant, age: 22.5, rate: 0.8167 }
    - { from: childless, to: pregnant, age: 25, rate: 0.6727 }
    - { from: childless, to: pregnant, age: 27.5, rate: 0.5105 }
    - { from: childless, to: pregnant, age: 30, rate: 0.4882 }
    - { from: childless, to: pregnant, age: 32.5, rate: 0.2562 }
    - { from: childless, to: pregnant, age: 35, rate: 0.2597 }
    - { from: childless, to: pregnant, age: 37.5, rate: 0.1542 }
    - { from: childless, to: pregnant, age: 40, rate: 0 }
  union:
    - { from: never, to: first, age: 15, rate: 0.030898 }
    - { from: never, to: first, age: 17.5, rate: 0.134066 }
    - { from: never, to: first, age: 20, rate: 0.167197 }
    - { from: never, to: first, age: 22.5, rate: 0.165551 }
    - { from: never, to: first, age: 25, rate: 0.14739 }
    - { from: never, to: first, age: 27.5, rate: 0.10847 }
    - { from: never, to: first, age: 30, rate: 0.080378 }
    - { from: never, to: first, age: 32.5, rate: 0.033944 }
    - { from: never, to: first, age: 35, rate: 0.045454 }
    - { from: never, to: first, age: 37.5, rate: 0.040038 }
    - { from: never, to: first, age: 40, rate: 0 }
    - { from: first, to: afterFirst, duration: 0, rate: 0.0096017 }
    - { from: first, to: afterFirst, duration: 1, rate: 0.0199994 }
    - { from: first, to: afterFirst, duration: 5, rate: 0.0213172 }
    - { from: first, to: afterFirst, duration: 9, rate: 0.0150836 }
    - { from: first, to: afterFirst, duration: 13, rate: 0.0110791 }
    - { from: afterFirst, to: second, duration: 0, rate: 0.1995702 }
    - { from: afterFirst, to: second, duration: 2, rate: 0.1353028 }
    - { from: afterFirst, to: second, duration: 6, rate: 0.1099149 }
    - { from: afterFirst, to: second, duration: 10, rate: 0.0261186 }
    - { from: afterFirst, to: second, duration: 15, rate: 0.0456905 }
    - { from: second, to: afterSecond, duration: 0, rate: 0.0370541 }
    - { from: second, to: afterSecond, duration: 3, rate: 0.012775 }
    - { from: second, to: afterSecond, duration: 9, rate: 0.0661157 }

adjust:
  byUnion:
    rate: pregnancy
    multiply: >-
      if(union == 'first', if(since('union') < 3, earlyInFirst, laterInFirst),
      if(union == 'second', inSecond, outOfUnion))
  pregnancyEndsUnionEvents: { rate: union, where: { pregnancy: pregnant }, multiply: 0 }

tables:
  yearsLived:
    by: [{ age: 1 }]
    measures:
      years: "years()"
      childless: "years(pregnancy == 'childless')"

  # This must give back the input: each age's baseline, times the relative risk.
  pregnancyRates:
    by:
      - union
      - { early: "union == 'first' and since('union') < 3" }
      - { age: [15, 17.5, 20, 22.5, 25, 27.5, 30, 32.5, 35, 37.5] }
    where: "pregnancy == 'childless' and age >= 15"
    measures:
      pregnancies: "events('pregnancy')"
      rate: "events('pregnancy') / years()"

  pregnancies:
    by: [union, { early: "union == 'first' and since('union') < 3" }]
    totals: true
    measures:
      women: "events('pregnancy')"

  firstUnionRates:
    by: [{ age: [15, 17.5, 20, 22.5, 25, 27.5, 30, 32.5, 35, 37.5] }]
    where: "union == 'never' and pregnancy == 'childless' and age >= 15"
    measures:
      unions: "events('union')"
      rate: "events('union') / years()"

  cohort:
    measures:
      childless: "1 - events('pregnancy') / entrants()"
      ageAtPregnancy: "events('pregnancy', age) / events('pregnancy')"
      everInUnion: "events('union', to == 'first') / entrants()"
      ageAtFirstUnion: "events('union', age * (to == 'first')) / events('union', to == 'first')"
