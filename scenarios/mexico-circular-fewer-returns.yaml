# Klabunde (2014), section 8 and Fig. 11.
# Try it with: lifecourse compare mexico-circular mexico-circular-fewer-returns --replicates 100
format: 1
extends: mexico-circular-tighter-border
name: Circular migration with a tighter border and fewer returns
description: What if border control were a tenth tighter, and migrants who foresaw it stayed on?
return:
  baseline: 0.17 # assumed: 21 points off q0, three times the paper's break-even
