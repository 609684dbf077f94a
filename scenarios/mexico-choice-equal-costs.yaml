# Lessem (2017), Table 15, row 6, and Table 16, row 4.
# Try it with: lifecourse compare mexico-choice mexico-choice-equal-costs
format: 1
extends: mexico-choice
name: Location choice with more patrols at the cheapest crossings
description: What if half as many hours of patrol again went to the cheapest crossings?
whatIf:
  equalisingEnforcement: 0.5 # published
