"""Adds up the TAP lines in meson's test logs, so that skipped cases are seen."""

import json
import sys
from collections import Counter


def count(log_paths: list[str]) -> Counter[str]:
    counts: Counter[str] = Counter()
    for path in log_paths:
        with open(path, encoding="utf-8") as log:
            lines = [line for entry in log for line in json.loads(entry)["stdout"].splitlines()]
        for line in lines:
            if line.startswith("not ok "):
                counts["failed"] += 1
            elif line.startswith("ok ") and "# SKIP" in line:
                counts["skipped"] += 1
                print("skipped:", line.split(" ", 2)[2])
            elif line.startswith("ok "):
                counts["passed"] += 1
    return counts


if __name__ == "__main__":
    total = count(sys.argv[1:])
    print(f"{total['passed']} passed, {total['failed']} failed, {total['skipped']} skipped")
