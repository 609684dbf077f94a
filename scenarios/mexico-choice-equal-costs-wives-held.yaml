# Lessem (2017), Table 16, row 5.
# Try it with: lifecourse compare mexico-choice mexico-choice-equal-costs-wives-held --set sample.fullShare=1 --set sample.full.male=1
format: 1
extends: mexico-choice-equal-costs
name: Location choice with more patrols at the cheapest crossings and wives held
description: What if the cheapest crossings got the extra patrols, and wives chose as before?
whatIf:
  wives: held # published
