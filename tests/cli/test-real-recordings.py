"""Regression pins: what qtlag gives for real recordings, with the default settings or a preset.

They are not the truth. Nobody knows these hearts' lags.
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
    overall: Lag
    verdict: str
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
    overall = result["whole_test"]["overall_s"], *(result["whole_test"]["overall_ci_s"] or (None, None))
    numbers += zip(("overall", "overall from", "overall to"), overall, pin.overall, (TIME_S, INTERVAL_S, INTERVAL_S))
    moved = [f"{name}: {got}, not {pinned}" for name, got, pinned, room in numbers if not is_near(got, pinned, room)]
    assert not moved, f"{record}: {'; '.join(moved)}"
    findings = sorted(finding["code"] for finding in result["findings"])
    assert (result["verdict"], findings) == (pin.verdict, sorted(pin.findings)), (result["verdict"], findings)


def test_stdb_301_where_t_meets_p(_: Path) -> None:
    check("stdb/301", Pin(
        beats=2497, beats_with_qt=2438, peak_s=1136.75, alpha=-0.1028, beta=0.5409,
        published=(WITHHELD, (68.5, 19.1, 88.7)),
        whole_test=((31.6, 20.0, 46.5), (44.2, 19.1, 85.2)), overall=(37.9, 20.1, 63.5),
        verdict="doubtful",
        findings=["search-limit", "estimates-disagree", "negative-correction"],
    ))


def test_stdb_302_which_is_clean(_: Path) -> None:
    check("stdb/302", Pin(
        beats=2118, beats_with_qt=2084, peak_s=1040.75, alpha=-0.1044, beta=0.4953,
        published=((28.25, 9.8, 65.0), (37.0, 26.1, 56.3)),
        whole_test=((44.7, 29.2, 65.0), (39.3, 26.1, 56.3)), overall=(42.0, 28.9, 58.6),
        verdict="ok",
        findings=["estimates-disagree"],
    ))


def test_stdb_303_with_little_change_of_rate(_: Path) -> None:
    check("stdb/303", Pin(
        beats=3007, beats_with_qt=2923, peak_s=1678.5, alpha=-0.1589, beta=0.6090,
        published=(WITHHELD, (59.5, 32.2, 112.2)),
        whole_test=((67.2, 52.2, 85.4), (68.3, 39.0, 112.2)), overall=(67.7, 47.6, 93.9),
        verdict="doubtful",
        findings=["level-ramp", "little-rate-change", "no-rest", "w1-not-steady",
                  "failed-correction", "leads-disagree"],
    ))


def test_qtdb_sel310_with_no_rest(_: Path) -> None:
    check("qtdb/sel310", Pin(
        beats=2012, beats_with_qt=1999, peak_s=439.75, alpha=-0.0510, beta=0.4180,
        published=((-107.75, -158.9, 45.2), (69.25, 10.9, 82.3)),
        whole_test=((24.6, 10.5, 45.2), (30.5, 10.9, 62.5)), overall=(27.5, 12.2, 50.2),
        verdict="doubtful",
        findings=["no-rest", "w1-not-steady", "negative-lag", "estimates-disagree",
                  "estimates-disagree", "negative-correction"],
    ))


def test_a_run_with_few_episodes(_: Path) -> None:
    check("sport/RUN_S4", Pin(
        beats=7057, beats_with_qt=6929, episodes=3, alpha=0.1469, beta=0.3921,
        published=((26.5, None, None), (22.25, None, None)),
        whole_test=((17.7, 9.2, 28.7), (74.9, 56.8, 97.2)), overall=(46.3, 38.2, 55.5),
        verdict="ok",
        findings=["windows-not-settled", "few-episodes", "estimates-disagree", "few-episodes"],
    ), "--preset=sport")


def test_a_ride_with_many_episodes(_: Path) -> None:
    check("sport/CYC_S8", Pin(
        beats=10575, beats_with_qt=10538, episodes=27, alpha=0.1378, beta=0.3662,
        published=((42.25, 22, 52.5), (6.625, -1.8, 59.0)),
        whole_test=((34.1, 27.5, 41.7), (49.4, 40.9, 59.0)), overall=(41.8, 35.3, 49.0),
        verdict="ok",
        findings=["windows-not-settled", "estimates-disagree"],
    ), "--preset=sport")


def test_a_ride_that_loses_contact(_: Path) -> None:
    check("sport/CYC_S10", Pin(
        beats=359, beats_with_qt=350, alpha=None, beta=None,
        published=(WITHHELD, WITHHELD),
        whole_test=(WITHHELD, WITHHELD), overall=WITHHELD,
        verdict="unusable",
        findings=["poor-signal", "little-rate-change", "signal-change", "beats-lost", "beats-lost"],
    ), "--preset=sport")


main(globals())
