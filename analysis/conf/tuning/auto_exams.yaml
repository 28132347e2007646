# etp-exp tune +tuning=auto_exams --config-dir analysis/conf
algorithm: auto
parameters:
  search:
    exams.lighter_weight: {low: 0.1, high: 0.6, log: true}
    exams.mean_weight: {low: 0.01, high: 0.15, log: true}
    exams.growth: {low: 40, high: 250, log: true}
    exams.best_overlap: {low: 0.25, high: 0.55}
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
