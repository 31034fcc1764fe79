"""One simulated test gives one result, whatever the format or unit that it comes in."""

import csv
import io
from array import array
from pathlib import Path

import harness
import writers
from checks import save
from harness import cli, cli_json

RATE_HZ = 250
NAMES = ["II", "V2", "V5"]


def simulate(folder: Path) -> list[list[int]]:
    """Three leads of a short test, in µV."""
    lengths = ["--rest-length", 100, "--exercise-length", 400]
    lengths += ["--recovery-length", 200, "--late-length", 120]
    cli("simulate", "--seed", 3, "--snr", 40, "--rate", RATE_HZ, *lengths, "-o", folder / "all")
    stored = array("h", (folder / "all.dat").read_bytes())
    end = len(stored) // (12 * RATE_HZ) * 12 * RATE_HZ
    return [stored[first:end:12].tolist() for first in (1, 7, 10)]


def table(leads: list[list[int]], scale: float, unit: str = "") -> str:
    rows = (
        f"{i / RATE_HZ:.3f},{a * scale:g},{b * scale:g},{c * scale:g}\n"
        for i, (a, b, c) in enumerate(zip(*leads))
    )
    return f"time_s,{','.join(name + unit for name in NAMES)}\n" + "".join(rows)


def test_formats_give_the_same_lags(scratch: Path) -> None:
    leads = simulate(scratch)
    save(scratch / "r.dat", array("h", writers.interleave(leads)).tobytes())
    variables = {"ecg": leads, "fs": RATE_HZ, "leads": tuple(NAMES), "unit": "uV"}
    paths = [
        save(scratch / "r.hea", writers.wfdb_header("r", leads, names=NAMES)),
        save(scratch / "e.edf", writers.edf(leads, [RATE_HZ] * 3, NAMES)),
        save(scratch / "m.mat", writers.mat(variables)),
        save(scratch / "t.csv", table(leads, 1e-3, " (mV)")),
    ]
    results = [cli_json("analyze", path) for path in paths]
    for result in results:
        for method in ("lag", "whole_test"):
            for key in ("exercise_s", "recovery_s"):
                print("#", result["recording"]["format"], method, key, result[method][key])
                assert abs(result[method][key] - results[0][method][key]) < 0.01


def test_units_give_the_same_marks(scratch: Path) -> None:
    leads = [lead[: 60 * RATE_HZ] for lead in simulate(scratch)]
    marks = {}
    for unit, scale in {"mV": 1e-3, "V": 1e-6, "uV": 1, "counts": 7}.items():
        output = cli("beats", save(scratch / "t.csv", table(leads, scale)), "--unit", unit).stdout
        marks[unit] = [float(row["qt_ms"] or "nan") for row in csv.DictReader(io.StringIO(output))]
    assert sum(qt_ms > 0 for qt_ms in marks["mV"]) > 50
    for unit, values in marks.items():
        for got, expected in zip(values, marks["mV"], strict=True):
            assert abs(got - expected) < 0.05 or str(got) == str(expected), (unit, got, expected)


harness.main(globals())
