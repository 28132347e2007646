# @package _global_
algorithms: [school_sa, school_lahc]
datasets: [xhstt]
instances: [BR-SA-00, FI-WP-06, GR-PA-08]
seeds: 5
limits: {seconds: 3}
