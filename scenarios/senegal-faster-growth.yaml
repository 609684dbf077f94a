# A what-if. The size of the change is assumed.
# Try it with: lifecourse compare senegal senegal-faster-growth
format: 1
extends: senegal
name: Senegal with faster income growth
description: What if wages at home grow by 3% a year from 2025?
budget:
  wages:
    home:
      mean: { 2025: 340, 2035: 457, 2045: 614, 2050: 712 }
