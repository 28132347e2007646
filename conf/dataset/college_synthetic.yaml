# Synthetic colleges with the sizes of the five STKIP instances in Table 4 of Mauritsius et al.
# (2021). The real instances were never published, so costs here say nothing about that table's.
generate:
  synthetic1: {format: college, seed: 1, events: 183, students: 632, rooms: 19, features: 2, periods: 25}
  synthetic2: {format: college, seed: 2, events: 170, students: 631, rooms: 13, features: 2, periods: 25}
  synthetic3: {format: college, seed: 3, events: 170, students: 637, rooms: 15, features: 4, periods: 25}
  synthetic4: {format: college, seed: 4, events: 169, students: 545, rooms: 13, features: 2, periods: 25}
  synthetic5: {format: college, seed: 5, events: 118, students: 391, rooms: 13, features: 2, periods: 25}
