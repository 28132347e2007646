"""The package as users get it: from a wheel or a git URL, and far from the checkout."""

import shutil
import subprocess

import pytest

pytestmark = pytest.mark.system

_OFFLINE = ("--no-deps", "--no-build-isolation", "--no-index", "--disable-pip-version-check", "-q")


@pytest.fixture
def clone(user, program):
    """The files of the working tree that git would commit, in a repository of their own."""
    git, clone = program("git"), user.folder / "clone"
    listing = [git, "ls-files", "-z", "--cached", "--others", "--exclude-standard"]
    for name in subprocess.check_output(listing, cwd=user.repository, text=True).split("\0"):
        if (user.repository / name).is_file():
            (clone / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(user.repository / name, clone / name)
    author = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for words in (["init"], ["add", "."], [*author, "commit", "--no-gpg-sign", "-m", "All"]):
        subprocess.run([git, *words], cwd=clone, check=True, capture_output=True)
    return clone


def install(user, requirement, clone):
    site = user.folder / "site"
    user.python("-m", "pip", "install", *_OFFLINE, "--target", site, requirement)
    shutil.rmtree(clone)
    user.environment["PYTHONPATH"] = str(site)
    where = user.python("-c", "from etp_exp.paths import CONF; print(CONF)")
    assert where.strip() == str(site / "etp_exp/conf")


def test_a_wheel_runs_the_main_experiment_with_a_users_algorithm_beside_it(user, clone, data):
    user.python("-m", "pip", "wheel", *_OFFLINE, "--wheel-dir", user.folder, clone)
    install(user, next(user.folder.glob("*.whl")), clone)
    user.environment["ETP_DATA"] = str(data)
    user.copy("own_algorithm")
    small = ["instances=[easy01]", "seeds=1", "budget.iterations=200000", "mlflow=false"]
    user.run("+experiment=socha_e2sa", "algorithms=[e2sa,lahc]", "--config-dir=conf", *small)
    rows = user.table("results/socha_e2sa/runs.csv")
    assert [(row["algorithm"], row["feasible"].lower()) for row in rows] == [
        ("e2sa", "true"),
        ("lahc", "true"),
    ]
    assert any((user.folder / "results/socha_e2sa/report").glob("table3*.tex"))


def test_an_install_from_a_git_url_has_the_configs_and_takes_a_users(user, clone):
    install(user, f"git+{clone.as_uri()}", clone)
    assert "330 runs" in user.run("+experiment=socha_e2sa", "dry_run=true")
    user.copy("own_algorithm")
    instances, _, grid, _ = user.commands("tutorial.md")
    user.run(*instances)
    assert "e2sa, lahc" in user.run(*grid, "dry_run=true")
