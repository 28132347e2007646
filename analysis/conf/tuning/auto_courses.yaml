# etp-exp tune +tuning=auto_courses --config-dir analysis/conf
algorithm: auto
parameters:
  search:
    post_enrolment.first_overlap: {low: 0.1, high: 0.5}
    post_enrolment.last_overlap: {low: 0.8, high: 0.97}
    post_enrolment.open_share: {low: 0.65, high: 0.9}
    post_enrolment.unplaced: {low: 0.002, high: 0.03, log: true}
    post_enrolment.reinforcement: {low: 0.6, high: 2.0}
    post_enrolment.memory: {low: 1500, high: 20000, log: true}
    post_enrolment.affinity: {low: 0.2, high: 1.5}
trials: 30
train:
  datasets: [socha, itc2002, itc2007_pe, generated_courses]
  instances: [hard01, competition04, competition05, comp-2007-2-20, course13, course27]
test:
  datasets: [itc2002, generated_courses]
  instances: [competition03, competition17, course19, course31]
  seeds: 2
limits: {seconds: 5}
mlflow: false
