generate:
  term1: {format: tim, seed: 1, events: 200, rooms: 10, students: 150}
  term2: {format: tim, seed: 2, events: 200, rooms: 10, students: 150}
  term3: {format: tim, seed: 3, events: 200, rooms: 10, students: 150}
  term4: {format: tim, seed: 4, events: 200, rooms: 10, students: 150}
