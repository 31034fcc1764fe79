"""Prints the role, name and description of each control on show, as a screen reader meets it.
Needs Debian's own Python, which sees pyatspi."""

import json
from typing import Any, Iterator

import pyatspi

CONTROLS = {"button", "push button", "switch", "toggle button", "check box", "radio button", "combo box", "spin button",
            "slider", "text", "entry", "page tab", "image"}


def controls(node: Any) -> Iterator[tuple[str, str, str]]:
    for child in node:
        if child is None or not child.getState().contains(pyatspi.STATE_VISIBLE):
            continue
        role = child.getRoleName()
        if role in CONTROLS:
            yield role, child.name, child.description
        if role not in CONTROLS or role == "image":
            yield from controls(child)


if __name__ == "__main__":
    print(json.dumps([found for app in pyatspi.Registry.getDesktop(0) for found in controls(app)]))
