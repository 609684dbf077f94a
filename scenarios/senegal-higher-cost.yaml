# A what-if. The size of the change is assumed.
# Try it with: lifecourse compare senegal senegal-higher-cost
format: 1
extends: senegal
name: Senegal with a higher cost of migrating
description: What if an attempt to migrate costs twice as much from 2025?
migration:
  cost: { 2024: 3000, 2025: 6000 }
