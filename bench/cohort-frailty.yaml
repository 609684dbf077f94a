# `cohort`, with its death rate as a formula with frailty. The numbers are assumed.
extends: ../scenarios/cohort.yaml
parameters: { slope: 0.09 }
attributes:
  frailty: { start: "gamma(2, 0.5)" }
rates:
  death: [{ age: 0, rate: "frailty * 0.00005 * exp(slope * age)" }]
