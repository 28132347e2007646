algorithm: auto_courses
parameters:
  search:
    heat: {low: 0.07, high: 0.15}
    heat_by_slack: {low: 0.06, high: 0.18}
    fall: {low: 1.4, high: 3.0}
    unplaced: {low: 0.012, high: 0.08, log: true}
    closed: {low: 0.7, high: 0.95}
    insertions: {low: 0.3, high: 0.9}
    reinforcement: {low: 0.6, high: 1.6}
    memory: {low: 600, high: 6000, log: true}
trials: 30
train:
  datasets: [socha, itc2002, itc2007_pe]
  instances: [hard01, competition04, competition05, competition12, comp-2007-2-20]
test:
  datasets: [itc2002]
  instances: [competition03, competition13, competition17]
  seeds: 2
limits: {seconds: 5}
mlflow: false
