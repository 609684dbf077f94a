# A what-if. The size of the change is assumed.
# Try it with: lifecourse compare senegal senegal-tighter-border
format: 1
extends: senegal
name: Senegal with a tighter border
description: What if enforcement at the border doubles from 2025?
migration:
  enforcement: { 2024: 1, 2025: 2 }
