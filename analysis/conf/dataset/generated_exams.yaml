# Twelve exam instances, with rooms and without. Their sizes are a Latin hypercube sample, in order
# of their exams. `auto` was tuned on those with odd numbers.
generate:
  exam01: {format: carter, seed: 201, events: 70, periods: 18, students: 220}
  exam02: {format: carter, seed: 202, events: 80, periods: 18, students: 580}
  exam03: {format: exam, seed: 203, events: 100, periods: 24, students: 580, rooms: 4}
  exam04: {format: exam, seed: 204, events: 120, periods: 33, students: 540, rooms: 5}
  exam05: {format: carter, seed: 205, events: 160, periods: 24, students: 890}
  exam06: {format: carter, seed: 206, events: 170, periods: 27, students: 590}
  exam07: {format: exam, seed: 207, events: 210, periods: 18, students: 1670, rooms: 7}
  exam08: {format: exam, seed: 208, events: 290, periods: 33, students: 3780, rooms: 6}
  exam09: {format: carter, seed: 209, events: 350, periods: 30, students: 3570}
  exam10: {format: carter, seed: 210, events: 430, periods: 27, students: 5020}
  exam11: {format: exam, seed: 211, events: 500, periods: 21, students: 4380, rooms: 8}
  exam12: {format: exam, seed: 212, events: 610, periods: 15, students: 2520, rooms: 4}
