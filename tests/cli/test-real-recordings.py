"""Regression pins: what qtlag gives for real recordings, with the default settings or a preset.

They are not the truth. Nobody knows these hearts' lags, and none of these results has the verdict OK.
A pin that fails says that a result has changed. If the change is meant, set the new value here and
in the manual (validation-lags.md; for 302, tutorial.md and its pictures), and say why in the commit."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from harness import cli_json, data, main

# Room for another compiler's rounding. The peak and the published lags move in steps of 0.25 s.
TIME_S = 0.3
INTERVAL_S = 0.5
CURVE = 0.0002

Lag = tuple[float | None, float | None, float | None]  # with the two ends of its 95 % interval
WITHHELD: Lag = (None, None, None)


@dataclass(frozen=True, kw_only=True)
class Pin:
    beats: int
    beats_with_qt: int
    peak_s: float | None = None
    episodes: int = 0
    alpha: float | None
    beta: float | None
    published: tuple[Lag, Lag]  # exercise, recovery
    whole_test: tuple[Lag, Lag]
    verdict: str = "doubtful"
    findings: list[str]


def lags_of(estimate: Any) -> list[float | None]:
    phases = ("exercise", "recovery")
    return [x for phase in phases for x in (estimate[f"{phase}_s"], *(estimate[f"{phase}_ci_s"] or (None, None)))]


def is_near(got: float | None, pinned: float | None, tolerance: float) -> bool:
    return got is pinned if got is None or pinned is None else abs(got - pinned) <= tolerance


def check(record: str, pin: Pin, *options: str) -> None:
    result = cli_json("analyze", data(f"{record}.hea"), *options, status=3 if pin.verdict == "unusable" else 0)
    numbers = [
        ("beats", result["recording"]["beats"], pin.beats, 0),
        ("beats with QT", result["recording"]["beats_with_qt"], pin.beats_with_qt, 2),
        ("episodes", len(result["episodes"]), pin.episodes, 0),
        ("peak", result["peak_s"], pin.peak_s, TIME_S),
        ("α", result["curve"]["alpha"], pin.alpha, CURVE),
        ("β", result["curve"]["beta"], pin.beta, CURVE),
    ]
    for key, (exercise, recovery) in ("lag", pin.published), ("whole_test", pin.whole_test):
        names = [f"{key} {lag}{part}" for lag in ("τe", "τr") for part in ("", " from", " to")]
        numbers += zip(names, lags_of(result[key]), exercise + recovery, (TIME_S, INTERVAL_S, INTERVAL_S) * 2)
    moved = [f"{name}: {got}, not {pinned}" for name, got, pinned, room in numbers if not is_near(got, pinned, room)]
    assert not moved, f"{record}: {'; '.join(moved)}"
    findings = sorted(finding["code"] for finding in result["findings"])
    assert (result["verdict"], findings) == (pin.verdict, sorted(pin.findings)), (result["verdict"], findings)


def test_stdb_301_where_t_meets_p(_: Path) -> None:
    check("stdb/301", Pin(
        beats=2497, beats_with_qt=2438, peak_s=1136.75, alpha=-0.1028, beta=0.5409,
        published=(WITHHELD, (68.75, 28.6, 87.1)),
        whole_test=((17.6, 11.0, 36.9), (31.4, 22.0, 55.8)),
        findings=["search-limit", "estimates-disagree"],
    ))


def test_stdb_302_which_is_clean(_: Path) -> None:
    check("stdb/302", Pin(
        beats=2118, beats_with_qt=2084, peak_s=1040.75, alpha=-0.1044, beta=0.4953,
        published=((28.25, -21.6, 75.8), (37.0, 14.7, 66.3)),
        whole_test=((38.5, 25.1, 71.7), (31.8, 19.6, 65.9)),
        findings=["uncertain-lag", "uncertain-lag"],
    ))


def test_stdb_303_with_little_change_of_rate(_: Path) -> None:
    check("stdb/303", Pin(
        beats=3007, beats_with_qt=2923, peak_s=1678.5, alpha=-0.1589, beta=0.6090,
        published=((57.75, 34.4, 89.9), (59.5, 23.1, 121.2)),
        whole_test=((56.3, 39.8, 73.1), (119.5, 82.3, 155.3)),
        findings=["no-rest", "little-rate-change", "w1-not-steady", "estimates-disagree"],
    ))


def test_qtdb_sel310_with_no_rest(_: Path) -> None:
    check("qtdb/sel310", Pin(
        beats=2012, beats_with_qt=1999, peak_s=439.75, alpha=-0.0510, beta=0.4180,
        published=((-107.75, -172.4, 59.8), (69.25, -27.0, 119.5)),
        whole_test=((9.3, 3.2, 21.3), (22.5, 9.5, 57.0)),
        findings=["no-rest", "w1-not-steady", "negative-lag", "estimates-disagree", "estimates-disagree"],
    ))


def test_a_run_with_few_episodes(_: Path) -> None:
    check("sport/RUN_S4", Pin(
        beats=7057, beats_with_qt=6929, episodes=3, alpha=0.1469, beta=0.3921,
        published=((26.5, None, None), (22.25, None, None)),
        whole_test=((10.7, 7.3, 19.9), (83.4, 50.3, 97.5)),
        findings=["few-episodes", "few-episodes", "estimates-disagree", "estimates-disagree"],
    ), "--preset=sport")


def test_a_ride_with_many_episodes(_: Path) -> None:
    check("sport/CYC_S8", Pin(
        beats=10575, beats_with_qt=10538, episodes=27, alpha=0.1378, beta=0.3662,
        published=((42.25, 22.0, 52.5), (6.625, -1.75, 20.0)),
        whole_test=((34.0, 29.1, 38.0), (53.1, 41.8, 58.6)),
        findings=["estimates-disagree"],
    ), "--preset=sport")


def test_a_ride_that_loses_contact(_: Path) -> None:
    check("sport/CYC_S10", Pin(
        beats=359, beats_with_qt=350, alpha=None, beta=None,
        published=(WITHHELD, WITHHELD),
        whole_test=(WITHHELD, WITHHELD),
        verdict="unusable", findings=["poor-signal", "little-rate-change"],
    ), "--preset=sport")


main(globals())
