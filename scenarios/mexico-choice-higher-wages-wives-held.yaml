# Lessem (2017), Table 16, row 3.
# Try it with: lifecourse compare mexico-choice mexico-choice-higher-wages-wives-held --set sample.fullShare=1 --set sample.full.male=1
format: 1
extends: mexico-choice-higher-wages
name: Location choice with higher wages in Mexico and wives held
description: What if wages were a tenth higher in Mexico, and wives chose as before?
whatIf:
  wives: held # published
