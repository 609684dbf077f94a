# Lessem (2017), Table 15, row 5.
# Try it with: lifecourse compare mexico-choice mexico-choice-tighter-border
format: 1
extends: mexico-choice
name: Location choice with a tighter border
description: What if every crossing had half as many hours of patrol again?
whatIf:
  enforcement: 1.5 # published
