# `cohort`, with three tables. The numbers are assumed.
extends: ../scenarios/cohort.yaml
parameters:
  utility: [{ employment: U, value: 0.7 }, { employment: E, value: 0.9 }]
tables:
  work:
    by: [sex, { age: [0, 65, 80] }, { year: 10 }]
    totals: true
    measures:
      yearsInWork: "years(employment == 'E')"
      jobLoss: "events('employment', to == 'U') / years(employment == 'E')"
      qalys: "years(utility * discount(0.015)) / entrants()"
      ageAtDeath: "events('death', age) / events('death')"
  marriage:
    by: [sex, marital, { age: 5 }]
    measures:
      years: "years()"
      weddings: "events('marital', to == 'M')"
      deathRate: "events('death') / years()"
  stocks:
    by: [year, sex]
    measures:
      people: "people()"
      married: "people(marital == 'M') / people()"
