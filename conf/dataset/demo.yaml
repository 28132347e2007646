# Synthetic course instances that need no download. Each has a timetable of cost 0.
generate:
  demo1: {format: tim, seed: 1, events: 200, rooms: 6, features: 5, students: 150}
  demo2: {format: tim, seed: 2, events: 300, rooms: 9, features: 5, students: 200}
  demo3: {format: tim, seed: 3, events: 200, rooms: 8, features: 10, students: 300,
          availability: true, precedence: true}
