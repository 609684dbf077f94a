# The MAFE Senegal model of Klabunde, Zinn and Leuchter, with every process on. Their slides print no parameter value.
# The rate tables are smooth schedules fitted to published figures (docs/shipped-rates.md), and each number below is
# marked as published, fitted or assumed. docs/mafe.md explains every key.
format: 1
name: Senegal
description: The MAFE model from 1980 to 2050, with marriage, households, budgets and migration
seed: 1
start: 1980
end: 2050
sexRatio: 1.036 # boys per girl at birth; published (UN 2019)

states:
  marital: [NM, M, D, W] # never married, married, divorced, widowed
  employment: [NE, E] # not employed, employed

population:
  table: ../rates/senegal-population.csv # counts by sex and age, read at `start`
  size: 20000 # simulated people who stand for them; results are weighted back up

# To use your own table, edit the path, or pass --set rates.death=my-table.csv
rates:
  death: ../rates/senegal-mortality.csv
  birth: ../rates/senegal-fertility.csv
  marital: ../rates/senegal-marital.csv
  employment: ../rates/senegal-employment.csv

# Each block below switches a process on. Remove one with, say, --set migration=null

marriageMarket:
  usualAgeGap: 8 # years by which husbands are older; published mean ages at marriage differ by 8 to 10

households: {}

network: {}

retirement:
  age: 65 # assumed

# Money is in 2021 purchasing-power dollars, and amounts are monthly.
budget:
  wages:
    # Means and women's ratios are published (ILOSTAT, 2019: Senegal and France). That they hold in all years is assumed.
    home: { mean: 425, femaleRatio: 0.59, spread: 0.6 } # spread: the standard deviation of log wages; assumed
    abroad: { mean: 2769, femaleRatio: 0.78, spread: 0.4 }
  # The rest is assumed.
  networkPremium: 200 # added to a wage abroad while the worker knows someone there
  adultConsumption: 50
  childConsumption: 20
  pricesAbroad: 26 # a migrant's needs cost this many times as much
  pension: 120 # from retirement; it stands for all support in old age
  startingCapital: 3500 # for each adult at the start
  surplusSpending: 0.03 # the share of its capital that a household spends each month, beyond its needs
  debtCutback: 0.25 # the share of its debt that it makes good each month by going without

# All assumed, and chosen together to give 3 to 4 departures a year per 1,000 residents.
migration:
  minAge: 18
  maxAge: 40
  abroad: 0.02 # the share of founders who are already abroad
  cost: 3000 # of each attempt, won or lost
  enforcement: 1 # a number, or a series such as { 2000: 1, 2010: 2 }
  attitude: { capital: -0.00001, wage: -0.001, householdSize: 0.08, familyAbroad: 0.3 }
  costImportance: 0.5
  intention: { attitude: 0.5, norm: 1, control: 0.8 }
  baseline: 0 # added to every intention; 0 is the slides' rule
  stageRate: 0.8 # decisions a year at an intention of 0
  stageResponse: 2 # how much faster a stronger intention brings the next decision
