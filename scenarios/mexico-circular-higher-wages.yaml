# Klabunde (2014), section 8 and Fig. 10, which multiplies the home wage by 1.1 to 3.2.
# Try it with: lifecourse compare mexico-circular mexico-circular-higher-wages --replicates 100
format: 1
extends: mexico-circular
name: Circular migration with higher wages in Mexico
description: What if wages at home had always been a tenth higher?
home:
  wageFactor: 1.1 # the first of the published levels
