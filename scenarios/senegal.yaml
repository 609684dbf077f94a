# The MAFE Senegal model of Klabunde, Zinn and Leuchter, with every process on, and with the next steps that their
# slides ask for: polygyny, education and feedback from migration. The slides print no parameter value.
# The rate tables are smooth schedules fitted to published figures (docs/shipped-rates.md), and each number below is
# marked as published, fitted or assumed. "Fitted" is to senegal-targets.csv, by the command in docs/senegal.md.
format: 1
name: Senegal
description: The MAFE model from 1980 to 2050, with polygyny, schooling, households, budgets, migration and return
seed: 1
start: 1980
end: 2050
sexRatio: 1.036 # boys per girl at birth; published (UN 2019)

states:
  marital: [NM, M, D, W] # never married, married, divorced, widowed
  employment: [NE, E] # not employed, employed
  education: [none, primary, secondary] # the highest level entered

population:
  table: ../rates/senegal-population.csv # counts by sex and age, read at `start`
  size: 20000 # simulated people who stand for them; results are weighted back up

# To use your own table, edit the path, or pass --set rates.death=my-table.csv
rates:
  death: ../rates/senegal-mortality.csv
  birth: ../rates/senegal-fertility.csv
  marital: ../rates/senegal-marital-polygyny.csv
  employment: ../rates/senegal-employment.csv
  return: # rows can stand in place of a file
    - { yearsAbroad: 0-4, rate: 0.0575 } # one in four is back after five years; published (Flahaux and others 2011)
    - { yearsAbroad: 5+, rate: 0.002 } # assumed

# Changes at an exact age. A probability may be a series by year, and depend on the mother. All assumed.
atAge:
  primary:
    {
      dimension: education,
      age: 7,
      from: none,
      to: primary,
      where: { mother: { education: none } },
      probability: { 1950: 0.1, 1980: 0.35, 2010: 0.66, 2025: 0.73, 2050: 0.85 },
    }
  primaryAfterMother:
    {
      dimension: education,
      age: 7,
      from: none,
      to: primary,
      where: { mother: { education: [primary, secondary] } },
      probability: { 1950: 0.5, 1980: 0.7, 2010: 0.9, 2050: 0.97 },
    }
  secondary:
    {
      dimension: education,
      age: 13,
      from: primary,
      to: secondary,
      where: { mother: { education: none } },
      probability: { 1950: 0.15, 1980: 0.3, 2010: 0.5, 2025: 0.58, 2050: 0.7 },
    }
  secondaryAfterMother:
    {
      dimension: education,
      age: 13,
      from: primary,
      to: secondary,
      where: { mother: { education: [primary, secondary] } },
      probability: { 1950: 0.35, 1980: 0.5, 2010: 0.7, 2025: 0.76, 2050: 0.85 },
    }

# Relative risks. A scenario that extends this one can add to them, or change one by its name.
adjust:
  # These say who gives birth. With keepAverage, the rates of all women together still match the table. Assumed.
  unmarried: { rate: birth, where: { marital: [NM, D, W] }, multiply: 0.15, keepAverage: true }
  livingApart: { rate: birth, where: { apart: true }, multiply: 0.5, keepAverage: true }
  livingAbroad: { rate: birth, where: { country: abroad }, multiply: 0.7, keepAverage: true }
  schooled: { rate: birth, where: { education: secondary }, multiply: 0.75, keepAverage: true }
  # Nobody gives birth within nine months of her last birth. The other women of her age make up for it. Assumed.
  birthInterval: { rate: birth, where: { duration: "[0,0.75)" }, multiply: 0, keepAverage: true }
  # A migrant arrives without a job, and looks harder for one. Assumed.
  newlyArrived: { rate: employment, to: E, where: { country: abroad, yearsAbroad: 0-1 }, multiply: 3 }
  # Fitted.
  menMarrying: { rate: marital, from: NM, to: M, where: { sex: male }, multiply: 0.984 }
  furtherWives: { rate: marital, from: M, to: M, multiply: 0.975 }
  womenHired: { rate: employment, to: E, where: { sex: female }, multiply: 1.033 }
  menHired: { rate: employment, to: E, where: { sex: male }, multiply: 0.962 }

# Each block below switches a process on. Remove one with, say, --set migration=null

marriageMarket:
  usualAgeGap: 8 # years by which husbands are older; published mean ages at marriage differ by 8 to 10
  maxWives: 4 # assumed; only one wife in the MAFE survey had more than three co-wives
  compatibility:
    same: { education: 1 } # like marries like; assumed

households: {}

network: {}

retirement:
  age: 65 # assumed

# Money is in 2021 purchasing-power dollars, and amounts are monthly.
budget:
  wages:
    # Men's means (425 and 2769) and women's ratios are published (ILOSTAT, 2019: Senegal and France). Those without
    # schooling are assumed to earn four fifths of the mean, in all years.
    home: { mean: 340, femaleRatio: 0.59, spread: 0.6 } # spread: the standard deviation of log wages; assumed
    abroad: { mean: 2215, femaleRatio: 0.78, spread: 0.4 }
    multiply: # assumed
      - { where: { education: primary }, by: 1.25 }
      - { where: { education: secondary }, by: 1.7 }
  # The rest is assumed.
  networkPremium: 200 # added to a wage abroad while the worker knows someone there
  adultConsumption: 50
  childConsumption: 20
  pricesAbroad: 26 # a migrant's needs cost this many times as much
  pension: 120 # from retirement; it stands for all support in old age
  startingCapital: 3500 # for each adult at the start
  surplusSpending: 0.03 # the share of its capital that a household spends each month, beyond its needs
  debtCutback: 0.25 # the share of its debt that it makes good each month by going without

# All assumed, except the two that are marked.
migration:
  minAge: 18
  maxAge: 40
  abroad: 0.02 # the share of founders who are already abroad
  cost: 3000 # of each attempt, won or lost
  enforcement: 1 # a number, or a series such as { 2000: 1, 2010: 2 }
  attitude: { capital: -0.00001, wage: -0.001, householdSize: 0.08, familyAbroad: 0.0989 } # the last is fitted
  costImportance: 0.5
  intention: { attitude: 0.5, norm: 1, control: 0.8 }
  baseline: 0 # added to every intention; 0 is the slides' rule
  stageRate: 0.985 # decisions a year at an intention of 0; fitted
  stageResponse: 2 # how much faster a stronger intention brings the next decision
