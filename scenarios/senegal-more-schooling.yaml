# A what-if. The size of the change is assumed.
# Try it with: lifecourse compare senegal senegal-more-schooling
format: 1
extends: senegal
name: Senegal with more schooling
description: What if nearly every child enters primary and secondary school from 2030?
atAge: # maps merge, so these years join those of `senegal`
  primary: { probability: { 2030: 0.97, 2050: 0.97 } }
  secondary: { probability: { 2030: 0.9, 2050: 0.9 } }
  secondaryAfterMother: { probability: { 2030: 0.95, 2050: 0.95 } }
