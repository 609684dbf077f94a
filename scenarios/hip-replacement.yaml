# Costs and quality-adjusted life years (QALYs) after a total hip replacement. Every number is published: they are the
# means of the parameters in the hesim package's article on time-inhomogeneous individual-level models.
format: 1
name: Hip replacement
description: QALYs and costs for women of 60 after a hip replacement, after hesim's individual-level model
seed: 1
start: 2000 # The dates play no part.
end: 2060

states:
  hip: [primary, well, revision, revised]

population:
  people: [{ sex: female, born: 1940, hip: primary, duration: 0 }] # The weights sum to one woman.
  size: 100000

parameters:
  newProsthesis: 0 # Set it to 1 for the new design.

  # A Weibull regression of the time from the first operation until the prosthesis fails.
  logShape: 0.3740968
  intercept: -5.490935
  perYearOfAge: -0.0367022
  ifMale: 0.768536
  ifNew: -1.344474
  shape: "exp(logShape)"
  scale: "exp(intercept + perYearOfAge * (age - time) + ifMale * (sex == 'male') + ifNew * newProsthesis)"

  operationRisk: 0.02 # the chance of dying in a year of surgery
  secondFailure: 0.04 # the yearly chance that a revised hip fails
  background:
    - { age: 0, value: 0.0067 }
    - { age: 65, value: 0.0193 }
    - { age: 75, value: 0.0535 }
    - { age: 85, value: 0.1548 }

  utility:
    - { hip: primary, value: 0 }
    - { hip: well, value: 0.85 }
    - { hip: revision, value: 0.3 }
    - { hip: revised, value: 0.75 }
  revisionCost: 5294 # a year

rates:
  hip:
    - { from: primary, to: well, rate: 2 }
    - { from: well, to: revision, rate: "scale * shape * time ^ (shape - 1)" }
    - { from: revision, to: revised, after: 1 }
    - { from: revised, to: revision, rate: "-log(1 - secondFailure)" }
  death:
    - { hip: primary, rate: "-log(1 - operationRisk)" }
    - { hip: well, rate: background }
    - { hip: revision, rate: "background - log(1 - operationRisk)" }
    - { hip: revised, rate: background }

tables:
  outcomes:
    measures:
      qalys: "years(utility * discount(0.015)) / entrants()"
      cost: "years(revisionCost * (hip == 'revision') * discount(0.06)) / entrants()"
      everRevised: "events('hip', from == 'well') / entrants()"

  states:
    by: [hip, { time: 5 }]
    measures:
      years: "years()"
