"""A short seeded pass of each fuzz target. docs/formats.md says how to run libFuzzer."""

import subprocess
from pathlib import Path

import harness
import seeds

MUTATIONS = 400


def test_mutated_files_do_no_harm(scratch: Path) -> None:
    seeds.write_all(scratch)
    for folder in sorted(scratch.iterdir()):
        command = [harness.BUILD / "tests/io/mutate", folder.name, str(MUTATIONS)]
        subprocess.run([*command, *sorted(folder.iterdir())], check=True)


harness.main(globals())
