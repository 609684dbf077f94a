# The four parameters as Klabunde (2014) prints them, with the readings that then meet its mean stock.
# Higher home wages do not raise the stock here, and a run takes several times as long. See docs/circular.md.
format: 1
extends: mexico-circular
name: Circular migration with the paper's four parameters
description: Klabunde's (2014) own four parameters, where only those with a contact abroad leave.
prices:
  costs: indexed # published, section 6, though by US prices for both costs
network:
  ownPatch: true # fitted reading
departure:
  baseline: 0.1 # these two are published, section 7.1
  perContact: 0.2
  withoutContacts: stay # fitted reading
