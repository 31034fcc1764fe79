"""What can be checked of the Flatpak manifest without a runtime or a network."""

import json
import re
from pathlib import Path

import harness
from desktop import APP_ID
from harness import SOURCE
from tools import run

PATH = SOURCE / "flatpak" / f"{APP_ID}.json"
MANIFEST = json.loads(PATH.read_text())
IN_THE_RUNTIME = {
    "glib-2.0", "gio-2.0", "gmodule-export-2.0", "json-glib-1.0", "cairo-pdf", "cairo-svg", "pangocairo", "gtk4",
    "libadwaita-1", "epoxy",
}


def test_flatpak_builder_knows_every_key(scratch: Path) -> None:
    # An unknown key is only a warning.
    shown = run("flatpak-builder", "--show-manifest", PATH, cwd=scratch, G_DEBUG="fatal-warnings")
    assert json.loads(shown)["id"] == APP_ID


def test_only_the_display_is_granted(_: Path) -> None:
    display = {"--socket=wayland", "--socket=fallback-x11", "--share=ipc", "--device=dri"}
    assert set(MANIFEST["finish-args"]) == display


def test_every_required_library_has_a_module(_: Path) -> None:
    build_files = [SOURCE / "meson.build", *SOURCE.glob("src/**/meson.build")]
    text = "".join(path.read_text() for path in build_files)
    calls = re.findall(r"\bdependency\('([^']+)'([^)]*)\)", text)
    required = {name for name, rest in calls if "required: false" not in rest}
    *libraries, app = (module["name"] for module in MANIFEST["modules"])
    assert set(libraries) == required - IN_THE_RUNTIME
    assert app == MANIFEST["command"] == "qtlag"


def test_every_download_is_pinned(_: Path) -> None:
    sources = [source for module in MANIFEST["modules"] for source in module["sources"]]
    for source in (source for source in sources if "url" in source):
        assert source["url"].startswith("https://"), source
        assert "tag" in source or re.fullmatch("[0-9a-f]{64}", source["sha256"]), source


harness.main(globals())
