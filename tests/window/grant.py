"""Asks the document portal for a grant, as a sandbox's file dialog does, and prints its id. The path
is a folder, a file, or a name that does not exist yet. Needs Debian's own Python, which sees gi."""

import os
import sys
from pathlib import Path

from gi.repository import Gio, GLib

DOCUMENTS = "org.freedesktop.portal.Documents"
WHOLE_FOLDER = 8


def call(method: str, arguments: GLib.Variant, opened: Path) -> GLib.Variant:
    descriptors = Gio.UnixFDList.new_from_array([os.open(opened, os.O_PATH)])
    target = DOCUMENTS, "/org/freedesktop/portal/documents", DOCUMENTS, method
    bus = Gio.bus_get_sync(Gio.BusType.SESSION)
    return bus.call_with_unix_fd_list_sync(*target, arguments, None, 0, -1, descriptors)[0]


if __name__ == "__main__":
    path = Path(sys.argv[1])
    if path.is_dir():
        print(call("AddFull", GLib.Variant("(ahusas)", ([0], WHOLE_FOLDER, "", [])), path)[0][0])
    else:
        name = os.fsencode(path.name) + b"\0"
        print(call("AddNamed", GLib.Variant("(haybb)", (0, name, True, False)), path.parent)[0])
