# Klabunde (2014), section 8 and Fig. 11.
# Try it with: lifecourse compare mexico-circular mexico-circular-tighter-border --replicates 100
format: 1
extends: mexico-circular
name: Circular migration with a tighter border
description: What if border control were a tenth tighter, and migrants returned as before?
border:
  factor: 1.1 # published
