# Forty post-enrolment instances, each with a timetable of cost 0. Their sizes are a Latin hypercube
# sample, in order of the students at an event. `auto` was tuned on those with odd numbers.
generate:
  course01: {format: tim, seed: 101, events: 110, rooms: 4, features: 0, students: 50}
  course02: {format: tim, seed: 102, events: 150, rooms: 5, features: 5, students: 60}
  course03: {format: tim, seed: 103, events: 480, rooms: 14, features: 0, students: 210, availability: true, precedence: true}
  course04: {format: tim, seed: 104, events: 130, rooms: 4, features: 5, students: 60}
  course05: {format: tim, seed: 105, events: 220, rooms: 7, features: 10, students: 100}
  course06: {format: tim, seed: 106, events: 460, rooms: 16, features: 0, students: 230}
  course07: {format: tim, seed: 107, events: 320, rooms: 10, features: 3, students: 160, availability: true, precedence: true}
  course08: {format: tim, seed: 108, events: 300, rooms: 8, features: 10, students: 160}
  course09: {format: tim, seed: 109, events: 100, rooms: 3, features: 0, students: 50}
  course10: {format: tim, seed: 110, events: 160, rooms: 5, features: 0, students: 90}
  course11: {format: tim, seed: 111, events: 430, rooms: 14, features: 3, students: 260}
  course12: {format: tim, seed: 112, events: 310, rooms: 9, features: 5, students: 190, availability: true, precedence: true}
  course13: {format: tim, seed: 113, events: 360, rooms: 10, features: 5, students: 230}
  course14: {format: tim, seed: 114, events: 500, rooms: 15, features: 3, students: 330, availability: true, precedence: true}
  course15: {format: tim, seed: 115, events: 340, rooms: 12, features: 10, students: 230, availability: true, precedence: true}
  course16: {format: tim, seed: 116, events: 370, rooms: 10, features: 5, students: 260}
  course17: {format: tim, seed: 117, events: 390, rooms: 14, features: 10, students: 280}
  course18: {format: tim, seed: 118, events: 230, rooms: 7, features: 5, students: 170, availability: true, precedence: true}
  course19: {format: tim, seed: 119, events: 190, rooms: 6, features: 5, students: 150}
  course20: {format: tim, seed: 120, events: 140, rooms: 5, features: 3, students: 110}
  course21: {format: tim, seed: 121, events: 260, rooms: 8, features: 10, students: 220}
  course22: {format: tim, seed: 122, events: 140, rooms: 5, features: 5, students: 120}
  course23: {format: tim, seed: 123, events: 270, rooms: 9, features: 0, students: 240}
  course24: {format: tim, seed: 124, events: 280, rooms: 8, features: 5, students: 260, availability: true, precedence: true}
  course25: {format: tim, seed: 125, events: 210, rooms: 7, features: 0, students: 200}
  course26: {format: tim, seed: 126, events: 170, rooms: 6, features: 5, students: 170, availability: true, precedence: true}
  course27: {format: tim, seed: 127, events: 240, rooms: 7, features: 5, students: 250}
  course28: {format: tim, seed: 128, events: 200, rooms: 6, features: 5, students: 210}
  course29: {format: tim, seed: 129, events: 110, rooms: 3, features: 5, students: 120}
  course30: {format: tim, seed: 130, events: 540, rooms: 18, features: 10, students: 640}
  course31: {format: tim, seed: 131, events: 170, rooms: 5, features: 5, students: 210}
  course32: {format: tim, seed: 132, events: 490, rooms: 14, features: 3, students: 620}
  course33: {format: tim, seed: 133, events: 160, rooms: 5, features: 3, students: 210, availability: true, precedence: true}
  course34: {format: tim, seed: 134, events: 120, rooms: 5, features: 0, students: 160}
  course35: {format: tim, seed: 135, events: 120, rooms: 4, features: 5, students: 170, availability: true, precedence: true}
  course36: {format: tim, seed: 136, events: 180, rooms: 5, features: 5, students: 260}
  course37: {format: tim, seed: 137, events: 590, rooms: 17, features: 3, students: 890}
  course38: {format: tim, seed: 138, events: 250, rooms: 9, features: 10, students: 390}
  course39: {format: tim, seed: 139, events: 400, rooms: 14, features: 10, students: 650}
  course40: {format: tim, seed: 140, events: 560, rooms: 16, features: 3, students: 930}
