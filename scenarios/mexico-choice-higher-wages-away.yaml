# Lessem (2017), Table 15, row 3.
# Try it with: lifecourse compare mexico-choice mexico-choice-higher-wages-away
format: 1
extends: mexico-choice
name: Location choice with higher wages away from home
description: What if wages were a tenth higher in Mexico, except in each person's home state?
whatIf:
  originWagesAway: 1.1 # published
