"""The files through which a desktop knows the app: launcher, metainfo, MIME type, icon, schema."""

import re
import shutil
import subprocess
from pathlib import Path
from xml.etree import ElementTree

import harness
from desktop import APP_ID
from harness import BUILD, SOURCE, cli
from tools import run

LAUNCHER = BUILD / "data" / f"{APP_ID}.desktop"
METAINFO = BUILD / "data" / f"{APP_ID}.metainfo.xml"
REVIEW_TYPE = "application/x-qtlag-review"


def test_launcher_is_valid(_: Path) -> None:
    assert run("desktop-file-validate", LAUNCHER) == ""
    assert f"\nMimeType={REVIEW_TYPE};" in LAUNCHER.read_text()


def test_launcher_names_a_square_icon(_: Path) -> None:
    (name,) = re.findall(r"^Icon=(.*)", LAUNCHER.read_text(), re.M)
    icon = ElementTree.parse(SOURCE / "data/icons" / f"{name}.svg").getroot()
    assert name == APP_ID and icon.tag == "{http://www.w3.org/2000/svg}svg"
    width, height = icon.attrib["viewBox"].split()[2:]
    assert width == height


def test_metainfo_is_valid(_: Path) -> None:
    done = subprocess.run(["appstreamcli", "validate", "--no-net", METAINFO], capture_output=True, text=True)
    faults = set(re.findall(r"^[EW]: \S+ (\S+)", done.stdout, re.M))
    # The project has no home page, which AppStream asks for from 1.0 on.
    assert done.returncode == 0 or faults == {"url-homepage-missing"}, done.stdout


def test_metainfo_agrees_with_the_program(_: Path) -> None:
    component = ElementTree.parse(METAINFO)
    assert component.findtext("id") == APP_ID
    assert component.findtext("launchable") == LAUNCHER.name
    assert component.findtext("provides/mediatype") == REVIEW_TYPE
    newest = component.findall("releases/release")[0]
    assert newest.get("version") == cli("--version").stdout.split()[1]


def test_mime_file_passes_its_dtd(scratch: Path) -> None:
    standard = Path("/usr/share/mime/packages/freedesktop.org.xml").read_text()
    (scratch / "mime.dtd").write_text(standard.partition("<!DOCTYPE mime-info [")[2].partition("]>")[0])
    assert run("xmllint", "--noout", "--dtdvalid", scratch / "mime.dtd", BUILD / "data" / f"{APP_ID}.xml") == ""


def test_a_review_is_known_by_name_and_by_content(scratch: Path) -> None:
    (scratch / "mime/packages").mkdir(parents=True)
    shutil.copy(BUILD / "data" / f"{APP_ID}.xml", scratch / "mime/packages")
    assert run("update-mime-database", scratch / "mime", XDG_DATA_HOME=scratch) == ""

    def is_review(name: str) -> bool:
        query = ("gio", "info", "--attributes=standard::content-type", scratch / name)
        return REVIEW_TYPE in run(*query, XDG_DATA_HOME=scratch, GIO_USE_VFS="local")

    cli("export", SOURCE / "tests/model/format-1/review.qtlag", "-o", scratch / "nameless.qtlag")
    (scratch / "nameless.qtlag").rename(scratch / "nameless")
    (scratch / "damaged.qtlag").write_text("{}")
    (scratch / "other").write_text('{"kind": "other"}')
    assert is_review("nameless") and is_review("damaged.qtlag") and not is_review("other")


def test_schema_is_valid(_: Path) -> None:
    assert run("glib-compile-schemas", "--strict", "--dry-run", SOURCE / "data") == ""


harness.main(globals())
