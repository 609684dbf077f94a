# Lessem (2017), Table 15, row 2, and Table 16, row 2.
# Try it with: lifecourse compare mexico-choice mexico-choice-higher-wages
format: 1
extends: mexico-choice
name: Location choice with higher wages in Mexico
description: What if wages were a tenth higher all over Mexico?
whatIf:
  originWages: 1.1 # published
