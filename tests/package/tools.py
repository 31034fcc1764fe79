"""Runs the outside tools that check the package."""

import os
import shutil
import subprocess
from pathlib import Path

from harness import Skip


def run(*command: object, cwd: Path | None = None, **env: object) -> str:
    """Returns all that the tool printed; skips the test where the tool is not installed."""
    words = list(map(str, command))
    if "/" not in words[0] and shutil.which(words[0]) is None:
        raise Skip(f"{words[0]} is not installed")
    environment = os.environ | {name: str(value) for name, value in env.items()}
    done = subprocess.run(
        words, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, cwd=cwd, env=environment
    )
    assert done.returncode == 0, f"{words} exited {done.returncode}: {done.stdout}"
    return done.stdout
