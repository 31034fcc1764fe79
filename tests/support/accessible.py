"""Prints what is on show in the main window as a screen reader meets it: the window's own size, and
the role, name, description and place of each thing in it. Needs Debian's own Python, which sees
pyatspi."""

import json
from typing import Any, Iterator

import pyatspi

CONTROLS = {"button", "push button", "switch", "toggle button", "check box", "radio button", "combo box", "spin button",
            "slider", "text", "entry", "page tab", "image"}


def area(node: Any) -> list[int]:
    return list(node.queryComponent().getExtents(pyatspi.WINDOW_COORDS))


def things(node: Any) -> Iterator[dict[str, Any]]:
    for child in node:
        if child is None or not child.getState().contains(pyatspi.STATE_VISIBLE):
            continue
        role = child.getRoleName()
        if role in CONTROLS or role == "label":
            yield {"role": role, "name": child.name, "description": child.description, "area": area(child)}
        if role not in CONTROLS or role == "image":
            yield from things(child)


if __name__ == "__main__":
    (window,) = (w for app in pyatspi.Registry.getDesktop(0) for w in app if w.name.endswith("qtlag"))
    print(json.dumps({"area": area(window), "things": list(things(window))}))
