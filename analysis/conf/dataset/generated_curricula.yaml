# Twelve curriculum-based instances. Their sizes are a Latin hypercube sample, in order of their
# lectures. `auto` was tuned on those with odd numbers.
generate:
  curricula01: {format: ctt, seed: 301, events: 100, periods: 45, rooms: 3, curricula: 26}
  curricula02: {format: ctt, seed: 302, events: 120, periods: 25, rooms: 6, curricula: 14}
  curricula03: {format: ctt, seed: 303, events: 150, periods: 20, rooms: 11, curricula: 65}
  curricula04: {format: ctt, seed: 304, events: 190, periods: 30, rooms: 9, curricula: 39}
  curricula05: {format: ctt, seed: 305, events: 210, periods: 30, rooms: 11, curricula: 69}
  curricula06: {format: ctt, seed: 306, events: 260, periods: 30, rooms: 10, curricula: 28}
  curricula07: {format: ctt, seed: 307, events: 270, periods: 25, rooms: 18, curricula: 43}
  curricula08: {format: ctt, seed: 308, events: 350, periods: 25, rooms: 25, curricula: 82}
  curricula09: {format: ctt, seed: 309, events: 420, periods: 20, rooms: 35, curricula: 246}
  curricula10: {format: ctt, seed: 310, events: 500, periods: 20, rooms: 32, curricula: 236}
  curricula11: {format: ctt, seed: 311, events: 520, periods: 45, rooms: 16, curricula: 151}
  curricula12: {format: ctt, seed: 312, events: 670, periods: 25, rooms: 33, curricula: 101}
