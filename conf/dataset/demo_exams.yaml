# The demo's instances: synthetic exam sessions that need no download.
generate:
  demo1: {format: exam, seed: 1, events: 150, rooms: 5, students: 1000, periods: 21}
  demo2: {format: exam, seed: 2, events: 180, rooms: 5, students: 1500, periods: 24}
  demo3: {format: exam, seed: 3, events: 210, rooms: 6, students: 2000, periods: 27}
  demo4: {format: exam, seed: 4, events: 240, rooms: 6, students: 2500, periods: 30}
  demo5: {format: exam, seed: 5, events: 270, rooms: 7, students: 3000, periods: 33}
  demo6: {format: exam, seed: 6, events: 300, rooms: 7, students: 3500, periods: 36}
