"""The window tests' leak check blames no unloaded driver, and still finds the program's own leaks."""

import os
import subprocess

from desktop import keeping_libraries
from harness import BUILD, main

COMMAND = [BUILD / "tests/support/load-driver", BUILD / "tests/support/mock-driver.so"]


def report(env, *more):
    return subprocess.run([*COMMAND, *more], env=env, capture_output=True, text=True).stderr


def test_only_real_leaks_are_reported(_):
    env = dict(os.environ)
    assert "128 byte(s) leaked" in report(env)
    assert report(keeping_libraries(env)) == ""
    assert "77 byte(s) leaked" in report(keeping_libraries(env), "leak")


main(globals())
