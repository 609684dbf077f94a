# A what-if. The size of the change is assumed.
# Try it with: lifecourse compare senegal senegal-lower-fertility
format: 1
extends: senegal
name: Senegal with lower fertility
description: What if birth rates are a quarter lower from 2025?
adjust:
  fewerBirths: { rate: birth, since: 2025, multiply: 0.75 }
