# A low-mortality, low-fertility population in which people marry each other, so that everyone born has known kin.
# Every rate here is assumed.
format: 1
name: Kinship
description: 200,000 founders for a century, with a marriage market
seed: 1
start: 2000
end: 2100
sexRatio: 1.05 # boys per girl at birth

states:
  marital: [NM, M, D, W] # the marriage market needs these four

population:
  # The table has no marital column, so each founder gets the state that the rates imply for their age.
  table: ../rates/kinship-population.csv
  size: 200000

rates:
  death: ../rates/kinship-mortality.csv
  birth: ../rates/kinship-fertility.csv
  marital:
    - { from: NM, to: M, age: 18, rate: 0.12 }
    - { from: NM, to: M, age: 40, rate: 0.02 }
    - { from: M, to: D, sex: female, rate: 0.015 } # the wife's clock ends the marriage for both
    - { from: D, to: M, rate: 0.08 }
    - { from: W, to: M, rate: 0.08 } # no rate leads to W: a spouse's death does

# An empty block switches a process on with its defaults.
marriageMarket: {}
