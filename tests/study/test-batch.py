"""`qtlag-cli batch`."""

import os
import pty
import re
import shutil
import subprocess
import time
from pathlib import Path

from cohorts import read_rows, write_beats, write_cohort
from harness import BUILD, cli, cli_json, main, simulate


def batch(table: Path, *arguments: object) -> int:
    """Returns how many rows were reused."""
    reused = re.search(r"earlier run: (\d+)", cli("batch", *arguments, "-o", table).stderr)
    return int(reused[1]) if reused else 0


def test_rows_are_those_of_analyze_for_any_jobs(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 10)
    ecg = simulate(cohort)
    batch(folder / "one.csv", cohort, "--jobs=1", "--model=linear")
    batch(folder / "five.csv", *reversed(sorted(cohort.iterdir())), ecg, "--jobs=5", "--model=linear")
    assert (folder / "one.csv").read_bytes() == (folder / "five.csv").read_bytes()
    assert (folder / "one.csv").read_text().startswith("file,verdict,tau_e,tau_r,delta_tau,")
    rows = read_rows(folder / "one.csv")
    assert list(rows) == [f"p{i}" for i in range(1, 11)] + ["test"]
    result, row = cli_json("analyze", ecg, "--model=linear"), rows["test"]
    assert (row["verdict"], row["settings"]) == (result["verdict"], "model=linear")
    for column, value in {
        "tau_e": result["lag"]["exercise_s"],
        "delta_tau": result["lag"]["difference_s"],
        "tau_r_high": result["lag"]["recovery_ci_s"][1],
        "whole_test_tau_r": result["whole_test"]["recovery_s"],
        "whole_test_tau_overall": result["whole_test"]["overall_s"],
        "whole_test_tau_overall_low": result["whole_test"]["overall_ci_s"][0],
        "alpha": result["curve"]["alpha"],
    }.items():
        assert abs(float(row[column]) - value) <= 1e-5 * abs(value), column
    grades = [row[f"{lag}_grade"] for lag in ("tau_e", "tau_r", "whole_test_tau_overall")]
    assert grades == [result["lag"]["exercise_grade"], result["lag"]["recovery_grade"], "ok"]
    assert "doubtful" in grades and list(row).index("version") + 1 == list(row).index("whole_test_tau_overall")


def test_a_bad_file_is_a_row(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 2)
    (cohort / "broken.edf").write_bytes(b"0       not an EDF")
    (cohort / "orphan.hea").write_text("orphan 1 250 1000\norphan.dat 16 200 16 0 0 0 0 II\n")
    (cohort / "flat.csv").write_text("rr_ms,qt_ms\n" + "900,400\n" * 600)
    (cohort / "p2.qtlag").write_text("{")
    (cohort / "notes.txt").write_text("Tested on Monday.\n")
    (cohort / "loop").symlink_to(cohort)
    table = cohort / "table.csv"
    for _ in range(2):
        batch(table, cohort, folder / "absent.hea")
        rows = read_rows(table)
        assert list(rows) == ["absent", "broken", "flat", "orphan", "p1", "p2"]
    assert rows.pop("p1")["tau_e"] != "" and "orphan.dat" in rows["orphan"]["reason"]
    assert all(row["verdict"] == "unusable" and row["reason"] and not row["tau_e"] for row in rows.values())
    assert cli_json("stats", "describe", table, "--value=tau_e")["variables"][0]["left_out"]["unusable"] == 5
    (folder / "empty").mkdir()
    assert "No recordings" in cli("batch", folder / "empty", "-o", table, status=1).stderr


def test_no_file_counts_twice_or_vanishes(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 1)
    record = simulate(cohort)
    cli("export", record, "-o", cohort / "series.csv")
    (cohort / "test.csv").write_text(cli("beats", record).stdout)
    (cohort / "p1.xml").write_text("<patient/>")
    (cohort / "odd.csv").write_text("when,how long\n1,400\n2,410\n")
    (cohort / "gone.edf").symlink_to(folder / "nowhere")
    clinical = cohort / "clinical.csv"
    clinical.write_text("name,group\np1,a\ntest,b\n")
    said = cli("batch", cohort, "--join", clinical, "-o", cohort / "table.csv").stderr
    assert list(read_rows(cohort / "table.csv")) == ["gone", "p1", "test"]
    assert "(3): odd.csv, p1.xml, series.csv." in said, said

    clinical = folder / "clinical.csv"
    clinical.write_text("name,QT_ms\np1,400\ntest,410\n")
    for _ in range(2):
        cli("batch", cohort, "--join", clinical, "-o", folder / "table.csv")
    marks = cohort / "test.csv"
    assert "replaced" in cli("export", record, "--marks", marks, "-o", marks, status=2).stderr


def test_a_saved_review_is_used(folder: Path) -> None:
    cohort, table = write_cohort(folder / "cohort", 3), folder / "table.csv"
    shutil.copy(cohort / "p2.csv", cohort / "p1.txt")
    batch(table, cohort)
    before = read_rows(table)
    for name in ("p1", "p3"):
        cli("export", cohort / f"{name}.csv", "--exercise=150:260", "-o", cohort / f"{name}.qtlag")
    assert batch(table, cohort) == 2
    after = read_rows(table)
    assert (after["p3"]["reviewed"], after["p2"]) == ("yes", before["p2"])
    assert after["p1"] == before["p1"] and after["p1"]["file"].endswith(".txt")
    assert float(after["p3"]["tau_e"]) == cli_json("analyze", cohort / "p3.qtlag")["lag"]["exercise_s"]
    assert after["p3"]["tau_e"] != before["p3"]["tau_e"]
    write_beats(cohort / "p3.csv", 30, 30)
    batch(table, cohort)
    assert "not the recording that was reviewed" in read_rows(table)["p3"]["reason"]


def test_only_rows_that_still_hold_are_reused(folder: Path) -> None:
    cohort, table = write_cohort(folder / "cohort", 2), folder / "table.csv"
    simulate(cohort)
    assert [batch(table, cohort), batch(table, cohort), batch(table, cohort, "--fresh")] == [0, 3, 0]
    samples = (cohort / "test.dat").read_bytes()
    (cohort / "test.dat").write_bytes(samples[24:] + samples[:24])
    assert batch(table, cohort) == 2
    for option in ("--gamma-exercise=0.6", "--crop=0:790", "--exclude=100:110", "--gamma-sweep"):
        batch(table, cohort / "p1.csv")
        assert [batch(table, cohort / "p1.csv", option) for _ in range(2)] == [0, 1], option


def test_a_killed_run_resumes_to_the_same_table(folder: Path) -> None:
    cohort, table, journal = write_cohort(folder / "cohort", 16), folder / "table.csv", folder / "table.csv.resume"
    batch(folder / "whole.csv", cohort)
    run = subprocess.Popen([BUILD / "qtlag-cli", "batch", cohort, "--jobs=1", "-o", table])
    while run.poll() is None and not (journal.exists() and journal.read_text().count("\n") > 3):
        time.sleep(0.001)
    run.kill()
    run.wait()
    journal.write_bytes(journal.read_bytes()[:-40])
    assert 2 <= batch(table, cohort) < 16
    assert table.read_bytes() == (folder / "whole.csv").read_bytes()
    assert batch(table, cohort) == 16


def test_merged_parts_are_the_whole(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 4)
    for name in ("=1+1", "@x,\"y\"", "-2;=3", "'+q", "#7 é"):
        shutil.copy(cohort / "p1.csv", cohort / f"{name}.csv")
    (cohort / "broken.edf").write_text("0")
    files = sorted(cohort.iterdir())
    whole, a, b, merged = (folder / f"{name}.csv" for name in ("whole", "a", "b", "merged"))
    batch(whole, cohort)
    assert {"'=1+1", "'@x,\"y\"", "'-2;=3", "''+q", "#7 é"} < set(read_rows(whole))
    batch(a, *files[::2], files[1])
    batch(b, *files[1::2])
    batch(merged, "--merge", b, a)
    assert merged.read_bytes() == whole.read_bytes()

    batch(b, files[1], "--model=linear")
    assert "differ under" in cli("batch", "--merge", a, b, "-o", merged, status=1).stderr
    batch(b, cohort / "p1.csv", "--gamma-sweep")
    assert "other columns" in cli("batch", "--merge", a, b, "-o", merged, status=1).stderr
    batch(b, write_beats(folder / "other.csv", 20, 40), "--model=linear")
    assert "same settings" in cli("batch", "--merge", a, b, "-o", merged).stderr
    assert "same settings" in cli_json("stats", "describe", merged, "--value=tau_e")["warnings"][0]


def test_extra_columns_and_ages(folder: Path) -> None:
    cohort, table = write_cohort(folder / "cohort", 2), folder / "table.csv"
    (folder / "clinical.csv").write_text("id;Age;note\np1;50,5;=evil()\np2;;\n")
    batch(table, cohort, "--variability", "--gamma-sweep", "--join", folder / "clinical.csv")
    first, second = read_rows(table).values()
    assert (first["Age"], first["note"]) == ("50.5", "'=evil()")
    assert first["lf_ms2_E50"] != "" and second["lf_ms2_E50"] == "" and second["lf_ms2"] != ""
    assert (first["tau_e_gamma_055"], first["tau_r_gamma_055"]) == (first["tau_e"], first["tau_r"])
    lag = cli_json("analyze", cohort / "p1.csv", "--gamma-recovery=0.2")["lag"]
    assert float(first["tau_r_gamma_020"]) == lag["recovery_s"]


def test_no_input_is_written_over(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 1)
    simulate(cohort)
    # Beats beside a record of their name get no row, but are no less the user's data.
    shutil.copy(cohort / "p1.csv", cohort / "test.csv")
    shutil.copy(cohort / "p1.csv", cohort / "test.beats.csv")
    before = {path: path.read_bytes() for path in cohort.iterdir()}
    for name in ("p1.csv", "test.hea", "test.dat", "test.csv", "test.beats.csv"):
        said = cli("batch", cohort, "-o", cohort / name, status=1).stderr
        assert ("never written to" if name in ("p1.csv", "test.hea") else "not a batch table") in said, said
    assert {path: path.read_bytes() for path in cohort.iterdir()} == before
    assert "does not exist" in cli("batch", cohort, "-o", folder / "no/table.csv", status=1).stderr
    cli("batch", cohort, "--jobs=0", "-o", folder / "table.csv", status=2)


def test_a_bar_only_on_a_terminal(folder: Path) -> None:
    cohort = write_cohort(folder / "cohort", 2)
    piped = cli("batch", cohort)
    assert "1/2" not in piped.stderr and len(piped.stdout.splitlines()) == 3
    screen, terminal = pty.openpty()
    subprocess.run([BUILD / "qtlag-cli", "batch", cohort, "-o", folder / "t.csv"], stderr=terminal, check=True)
    os.close(terminal)
    shown = b""
    while b"Recordings" not in shown:
        shown += os.read(screen, 4096)
    os.close(screen)
    assert b"[############............] 1/2" in shown


main(globals())
