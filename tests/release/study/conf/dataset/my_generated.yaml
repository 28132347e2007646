generate:
  made: {format: tim, seed: 4, events: 40, rooms: 2, students: 30}
