"""The walk-through of docs/cohort.md, at a small size."""

import os
import re
import statistics
import subprocess
from pathlib import Path

from cohorts import read_rows
from harness import BUILD, SOURCE, cli, main


def test_the_manuals_walk_through(folder: Path) -> None:
    section = (SOURCE / "docs/cohort.md").read_text().split("## A walk-through")[1]
    script, count = re.subn(r"--cohort \d+", "--cohort 4", section.split("```sh\n")[1].split("```")[0])
    environment = os.environ | {"PATH": f"{BUILD}:{os.environ['PATH']}"}
    done = subprocess.run(["sh", "-ec", script], cwd=folder, env=environment, capture_output=True, text=True)
    assert count == 1 and done.returncode == 0, done.stderr
    assert done.stdout.count("These data are simulated.") == script.count("qtlag-cli stats")
    assert all("<svg" in (folder / name).read_text() for name in ("box.svg", "roc.svg"))

    rows = read_rows(folder / "cohort.csv").values()
    for group, lags_s in {"1-low-risk": (25, 57), "2-high-risk": (36, 39)}.items():
        for marker, lag_s in zip(("tau_e", "tau_r"), lags_s):
            own = [row for row in rows if row["group"] == group]
            assert abs(statistics.mean(float(row[f"true_{marker}"]) for row in own) - lag_s) < 0.1
            assert abs(statistics.median(float(row[f"whole_test_{marker}"]) - float(row[f"true_{marker}"]) for row in own)) < 5
    cli("stats", "roc", folder / "cohort.csv", "--value=tau_r", "--outcome=high_risk", "--plot", folder / "roc.pdf")
    assert "Simulated" in subprocess.check_output(["pdftotext", folder / "roc.pdf", "-"], text=True)


main(globals())
