# One birth cohort, followed for a century. Its lives do not interact, so it runs one life after another, and its
# results can be held against the exact life table. Every rate here is assumed.
format: 1
name: A birth cohort
description: 100,000 lives from 2000 to 2100, with marriage, divorce and work
seed: 1
start: 2000 # a decimal year, or a date such as 2000-07-01
end: 2100

# Name any dimensions you like. People are born with the first value of each.
states:
  marital: [NM, M, D] # never married, married, divorced
  employment: [U, E] # without a job, employed

population:
  cohort: { size: 100000, female: 0.5 } # all born at `start`

# Rates are events a person-year. Each entry is a file, or rows in place.
rates:
  death: ../rates/cohort-mortality.csv # 0.00005 exp(0.09 (age + 0.5)) + 0.0005
  marital:
    # A plain age is a lower bound: it holds up to the next one, and the last is open. Below the first, the rate is 0.
    - { from: NM, to: M, age: 18, rate: 0.12 }
    - { from: NM, to: M, age: 40, rate: 0.02 }
    # A column that is left out means "any".
    - { from: M, to: D, rate: 0.015 }
    - { from: D, to: M, rate: 0.08 }
  employment:
    - { from: U, to: E, age: 16-64, rate: 0.5 } # whole years of age, so up to the 65th birthday
    - { from: E, to: U, age: 0, rate: 0.1 }
    - { from: E, to: U, age: 65, rate: 2 }

# Relative risks need no new table. Remove the # to try one.
# adjust:
#   - { rate: death, where: { marital: M }, multiply: 0.8 }
