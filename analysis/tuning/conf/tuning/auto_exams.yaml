algorithm: auto_exams
parameters:
  search:
    lighter_weight: {low: 0.1, high: 0.6, log: true}
    mean_weight: {low: 0.01, high: 0.15, log: true}
    growth: {low: 1.02, high: 1.25}
    dwell: {low: 0.25, high: 0.55}
trials: 28
train:
  datasets: [carter, itc2007_exam]
  instances: [car-f-92, uta-s-92, tre-s-92, yor-f-83, exam_comp_set1, exam_comp_set4]
test:
  datasets: [carter, itc2007_exam]
  instances: [car-s-91, exam_comp_set5, exam_comp_set8]
  seeds: 2
limits: {seconds: 4}
mlflow: false
