# Klabunde (2014), "Computational economic modeling of migration", Ruhr Economic Papers 471. See docs/circular.md.
# "Published" means printed there. A "fitted reading" is one of several that the paper allows, chosen because it comes
# nearest to its results. Wages are given in 2002 US dollars.
format: 1
model: circular
name: Circular migration between Mexico and the US
description: One generation of workers moves between Mexico and California along its own network (Klabunde 2014).
seed: 1
start: 1975 # published, section 5: 33 yearly steps
end: 2008
warmUp: 15 # published, section 5

workers: # published, Table 7 and section 5
  size: 2860
  atHome: 0.944
  age: 15

grid:
  width: 70 # assumed shape; a city's share of California implies 7,000 patches
  height: 100
  cityRadius: 6.2 # published, Table 7
  forWorkers: 2860 # a larger size adds separate regions like this one

home:
  wage: ../rates/mexico-home-wage.csv # fitted to the World Bank's GNI a head at PPP
  wageFactor: 1
  wageSpread: 0.22 # these three are published, section 6
  minimumConsumption: 0.3
  workersPerFirm: 13.6

host:
  wage: ../rates/mexico-host-wage.csv # fitted to the BLS's earnings of production and nonsupervisory employees
  wageSpread: 0.28 # these three are published, section 6
  minimumConsumption: 0.7
  firms: 58

prices:
  index: ../rates/mexico-prices.csv # fitted to US consumer prices, over those of 2002
  costs: fixed # fitted reading: Table 7's sums in every year, although section 6 indexes them

saving:
  location: 0.616 # these three are published, Table 7
  scale: 0.721
  shape: -7.5
  debt: true # fitted reading

network:
  decay: 0.02 # published, Table 7
  ownPatch: false # fitted reading

departure:
  baseline: 0.01 # p0 and p2: fitted to mexico-circular-targets.csv by `calibrate`; the paper has 0.1 and 0.2
  perContact: 0.02
  perThousandFirst: 0.0011 # p1: published, Table 2
  perThousandLater: 0.0035
  homePreference: # p3: published, section 4 and Table 4
    - { weight: 57.85, penalty: 0 }
    - { weight: 29.96, penalty: 0.003 }
    - { weight: 7.83, penalty: 0.005 }
    - { weight: 2.57, penalty: 0.007 }
    - { weight: 1.09, penalty: 0.003 }
  byAge: { 18: 0.008, 31: -0.003, 46: -0.009 } # p4: published, Table 5, less its first row
  cost: 1110.26 # published, Table 7
  withoutContacts: meanWage # fitted reading

border:
  enforcement: ../rates/mexico-enforcement.csv # fitted to Border Patrol agents on the southwest border
  scaling: range # assumed
  factor: 1
  failuresPay: true # assumed from the printed order

return:
  baseline: 0.38 # q0 and q1: published, section 7.1, where the paper fits them
  perTie: 0.12
  ties: linkAge # Eq. 7 as printed
  byAge: { 18: 0.063, 31: 0.048, 46: 0.012 } # q2: published, Table 5, less its first row
  cost: 1715.65 # published, Table 7
  sameYear: false # fitted reading

bootstrap: 1000 # assumed
