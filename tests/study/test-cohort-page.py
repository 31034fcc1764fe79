"""The Cohort page, in the real window."""

import json
from pathlib import Path
from typing import Any

from cohorts import read_rows, write_cohort
from desktop import App, wait_for
from harness import cli, cli_json, main


def view(app: App) -> Any:
    app.action("cohort-view")
    return json.loads(app.state("cohort-view"))


def open_folder(app: App, folder: Path, count: int) -> None:
    app.action("page", "'cohort'")
    app.action("cohort-open-path", f"'{folder}'")
    wait_for(lambda: (now := view(app))["done"] == count and not now["busy"], "every row")


def export(app: App, kind: str, path: Path) -> Path:
    app.action("cohort-export-path", f"('{kind}', '{path}')")
    return path


def test_from_a_folder_to_figures(home: Path) -> None:
    cohort = write_cohort(home / "cohort", 8)
    (cohort / "broken.edf").write_text("0")
    clinical = home / "clinical.csv"
    clinical.write_text("id,sex,group\n" + "".join(f"p{i},{'FM'[i % 2]},{'ab'[i > 4]}\n" for i in range(1, 10)))
    cli("batch", cohort, "--join", clinical, "-o", home / "batch.csv")
    rows = read_rows(home / "batch.csv")
    with App(home) as app:
        open_folder(app, cohort, 9)
        app.action("cohort-join-path", f"'{cohort / 'p1.csv'}'")
        assert "No row of the clinical table" in app.view()["messages"][0]
        app.action("cohort-join-path", f"'{clinical}'")
        assert export(app, "table", home / "page.csv").read_bytes() == (home / "batch.csv").read_bytes()
        assert view(app)["account"].startswith("Rows used: 8 of 9. Left out as unusable: 1.")

        app.action("cohort-marker", "'whole_test_tau_r'")
        app.action("cohort-sort", "'marker'")
        assert view(app)["listed"] == [f"p{i}" for i in range(8, 0, -1)] + ["broken"]
        app.action("cohort-sort", "'verdict'")
        assert view(app)["listed"][0] == "broken"
        app.action("cohort-needs-review")
        assert set(view(app)["listed"]) == {name for name, row in rows.items() if row["verdict"] != "ok"}

        question = (home / "batch.csv", "--value=whole_test_tau_r")
        compared = json.loads(export(app, "compare", home / "compare.json").read_text())
        assert compared == cli_json("stats", "compare", *question, "--by=group")
        roc = json.loads(export(app, "roc", home / "roc.json").read_text())
        assert (roc["outcome"], roc["direction"], roc["auc"]) == ("group = b", "lower", 1)
        app.action("cohort-cases", "['a']")
        assert json.loads(export(app, "roc", home / "roc.json").read_text())["direction"] == "higher"
        assert "<svg" in export(app, "box-plot", home / "box.svg").read_text()
        assert export(app, "roc-plot", home / "roc.png").read_bytes().startswith(b"\x89PNG")
        for precious in (clinical, cohort / "p1.csv"):
            before = precious.read_bytes()
            assert export(app, "table", precious).read_bytes() == before

        app.plot("roc")
        app.click(app.point("roc", *wait_for(lambda: view(app)["roc_points"].get("p6"))))
        wait_for(lambda: app.window("^p6 "), "the recording of the ROC point")


def test_a_review_updates_its_row(home: Path) -> None:
    cohort = write_cohort(home / "cohort", 4)
    with App(home) as app:
        open_folder(app, cohort, 4)
        app.action("cohort-settings", "'perez2025'")
        wait_for(lambda: not view(app)["busy"])
        before = read_rows(export(app, "table", home / "table.csv"))
        app.plot("box")
        app.click(app.point("box", *wait_for(lambda: view(app)["box_points"].get("p3"))))
        automatic = app.result()
        assert app.window("^p3 ") and automatic["lag"]["exercise_s"] == float(before["p3"]["tau_e"])
        assert automatic["settings"]["strategy"] == "rr"

        app.action("set-span", "('exercise', 150.0, 260.0)")
        reviewed = app.changed_result(automatic)
        app.action("save")
        wait_for(lambda: read_rows(export(app, "table", home / "table.csv"))["p3"]["reviewed"] == "yes")
        after = read_rows(home / "table.csv")
        assert float(after["p3"]["tau_e"]) == reviewed["lag"]["exercise_s"] and after["p2"] == before["p2"]

        app.action("page", "'cohort'")
        app.plot("box")
        app.click(app.find("p1"))
        app.keys("Down", "Return")
        wait_for(lambda: app.window("^p2 "), "the row chosen by keyboard")


def test_stopping_resuming_and_closing_at_work(home: Path) -> None:
    cohort = write_cohort(home / "cohort", 1)
    for i in range(2, 601):
        (cohort / f"p{i}.csv").symlink_to("p1.csv")
    with App(home) as app:
        app.action("page", "'cohort'")
        app.action("cohort-open-path", f"'{cohort}'")
        wait_for(lambda: view(app)["done"] > 0)
        app.action("cohort-stop")
        stopped = view(app)
        assert not stopped["busy"] and f"Not analysed yet: {600 - stopped['done']}." in stopped["account"]
        app.action("cohort-resume")
        wait_for(lambda: view(app)["done"] > stopped["done"])
        app.action("cohort-variability")
        assert view(app)["busy"]


main(globals())
