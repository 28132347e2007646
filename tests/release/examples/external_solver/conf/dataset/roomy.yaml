generate:
  roomy1: {format: tim, seed: 1, events: 100, rooms: 5, students: 40}
  roomy2: {format: tim, seed: 2, events: 150, rooms: 7, students: 60}
