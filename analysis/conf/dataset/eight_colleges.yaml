# The sizes of college_synthetic, and three of them again with other seeds: a test needs six.
generate:
  college1: {format: college, seed: 1, events: 183, students: 632, rooms: 19, features: 2, periods: 25}
  college2: {format: college, seed: 2, events: 170, students: 631, rooms: 13, features: 2, periods: 25}
  college3: {format: college, seed: 3, events: 170, students: 637, rooms: 15, features: 4, periods: 25}
  college4: {format: college, seed: 4, events: 169, students: 545, rooms: 13, features: 2, periods: 25}
  college5: {format: college, seed: 5, events: 118, students: 391, rooms: 13, features: 2, periods: 25}
  college6: {format: college, seed: 6, events: 183, students: 632, rooms: 19, features: 2, periods: 25}
  college7: {format: college, seed: 7, events: 170, students: 637, rooms: 15, features: 4, periods: 25}
  college8: {format: college, seed: 8, events: 118, students: 391, rooms: 13, features: 2, periods: 25}
