"""What is run on ITC-2019, and which instances had a part in tuning."""

from analysis.study import Study, grid

TUNED_ON = ["bet-fal17", "lums-spr18", "muni-fi-spr16", "muni-fsps-spr17", "yach-fal17"]
HELD_OUT = ["mary-spr17", "muni-fi-spr17", "pu-d5-spr17", "tg-fal17"]
SEEDS = [201, 202]  # which tuning did not use
BESIDE_UNITIME, SIZES = "peers_itc2019", "itc2019_sizes"


def _study(name: str, algorithm: str, seconds: int, seeds: list[int]) -> Study:
    instances = sorted(TUNED_ON + HELD_OUT)
    minutes = len(instances) * len(seeds) * seconds / 60
    keys = grid(algorithm, "itc2019", seconds, instances=instances, seeds=seeds)
    return Study(name, "itc2019", minutes, keys)


STUDIES = [
    _study("itc2019_sa_10s", "itc2019_sa", 10, SEEDS[:1]),
    *(_study(f"itc2019_{limit}s", "auto", limit, SEEDS) for limit in (10, 60, 600)),
]
