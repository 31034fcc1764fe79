"""A short seeded pass of each fuzz target. docs/formats.md says how to run libFuzzer."""

import subprocess
from pathlib import Path

import harness
import seeds

MUTATIONS = 400


def test_mutated_files_do_no_harm(scratch: Path) -> None:
    seeds.write_all(scratch)
    for folder in sorted(scratch.iterdir()):
        program = harness.BUILD / "tests/io/mutate"
        subprocess.run([program, folder.name, str(MUTATIONS), *sorted(folder.iterdir())], check=True)


harness.main(globals())
