# Lessem (2017), Table 15, row 4.
# Try it with: lifecourse compare mexico-choice mexico-choice-lower-us-wages
format: 1
extends: mexico-choice
name: Location choice with lower US wages
description: What if US wages were a tenth lower?
whatIf:
  abroadWages: 0.9 # published
