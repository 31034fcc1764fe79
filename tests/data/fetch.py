#!/usr/bin/env python3
"""Downloads the public reference recordings into the user's cache, and checks their sums.

QTLAG_DATA_URL replaces the manifest's address, for a mirror; QTLAG_DATA_MANIFEST, the manifest."""

import argparse
import configparser
import fcntl
import hashlib
import http.client
import os
import re
import sys
import urllib.error
import urllib.request
from dataclasses import dataclass
from pathlib import Path

MANIFEST = Path(__file__).with_name("manifest.ini")
TIMEOUT_S = 30
TRIES = 2
MOST_UNANSWERED = 3


@dataclass(frozen=True)
class File:
    name: str
    size: int
    sha256: str

    def matches(self, content: bytes) -> bool:
        """Copies of a WFDB header go round with either line end, and read the same."""
        forms = [content]
        if self.name.endswith(".hea"):
            forms += [re.sub(rb"\r?\n", end, content) for end in (b"\n", b"\r\n")]
        return any(hashlib.sha256(form).hexdigest() == self.sha256 for form in forms)


@dataclass(frozen=True)
class DataSet:
    name: str
    title: str
    url: str
    licence: str
    credits: tuple[str, str]
    files: tuple[File, ...]

    @property
    def megabytes(self) -> float:
        return sum(file.size for file in self.files) / 1e6


class Failure(Exception):
    """Why one file could not be had."""


class NoAnswer(Failure):
    """The server could not be reached at all."""


def cache_folder() -> Path:
    """tests/support/support.c finds the same folder."""
    cache = os.environ.get("XDG_CACHE_HOME", "")
    return (Path(cache) if os.path.isabs(cache) else Path.home() / ".cache") / "qtlag/data"


def parse_file(name: str, entry: str) -> File:
    match = re.fullmatch(r"(\d+) ([0-9a-f]{64})", entry)
    if not match or not re.fullmatch(r"\w[\w.-]*", name):
        raise ValueError(f"{name} needs a plain name, a size and a SHA-256")
    return File(name, int(match[1]), match[2])


def parse_set(section: configparser.SectionProxy, base_url: str | None) -> DataSet:
    if not re.fullmatch(r"[\w-]+", section.name):
        raise ValueError(f"{section.name} is no name for a folder")
    return DataSet(
        name=section.name,
        title=section["title"],
        url=f"{(base_url or section['url']).rstrip('/')}/{section['path']}/",
        licence=section["licence"],
        credits=(section["credit"], section["host-credit"]),
        files=tuple(parse_file(key, entry) for key, entry in section.items() if "." in key),
    )


def read_manifest(path: Path, base_url: str | None = None) -> dict[str, DataSet]:
    parser = configparser.ConfigParser(interpolation=None)
    parser.optionxform = str  # type: ignore  # file names keep their case
    parser.read_string(path.read_text(encoding="utf-8"), str(path))
    return {name: parse_set(parser[name], base_url) for name in parser.sections()}


def download_once(url: str, file: File) -> bytes:
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_S) as response:
            # Room for a header's other line ends, but none for an endless answer.
            content: bytes = response.read(2 * file.size + 1)
    except urllib.error.HTTPError as error:
        raise Failure(f"the server answered {error.code} {error.reason}") from error
    except (urllib.error.URLError, TimeoutError, ValueError) as error:
        raise NoAnswer(f"no answer ({getattr(error, 'reason', error)})") from error
    except (OSError, http.client.HTTPException) as error:
        raise Failure(f"the connection broke ({error})") from error
    if file.matches(content):
        return content
    if len(content) < file.size:
        raise Failure(f"only {len(content)} of its {file.size} bytes came")
    raise Failure("its SHA-256 is not the manifest's")


def download(url: str, file: File) -> bytes:
    for _ in range(TRIES - 1):
        try:
            return download_once(url, file)
        except Failure:
            continue
    return download_once(url, file)


def write_whole(path: Path, content: bytes) -> None:
    scratch = path.with_name(f".{path.name}.part")
    try:
        with scratch.open("wb") as stream:
            stream.write(content)
            stream.flush()
            os.fsync(stream.fileno())
        scratch.replace(path)
    finally:
        scratch.unlink(missing_ok=True)


def show_progress(text: str) -> None:
    if sys.stderr.isatty():
        print(f"\r\033[K{text}", end="", file=sys.stderr, flush=True)


def warn(text: str) -> None:
    show_progress("")
    print(text, file=sys.stderr)


class Fetcher:
    """Stops asking once several files in a row have had no answer, since each may take a minute."""

    def __init__(self, root: Path) -> None:
        self.root = root
        self.unanswered = 0

    def fetch_file(self, url: str, file: File, path: Path) -> bool:
        if self.unanswered >= MOST_UNANSWERED:
            return False
        try:
            content = download(url, file)
        except Failure as failure:
            warn(f"  {url}: {failure}")
            self.unanswered = self.unanswered + 1 if isinstance(failure, NoAnswer) else 0
            if self.unanswered == MOST_UNANSWERED:
                warn("  The server does not answer, so nothing more is asked of it.")
            return False
        self.unanswered = 0
        write_whole(path, content)
        return True

    def fetch_set(self, data_set: DataSet) -> bool:
        """A new set gets its folder's name only when it is whole, so no test scores a part of it."""
        final = self.root / data_set.name
        folder = final if final.exists() else final.with_suffix(".partial")
        folder.mkdir(exist_ok=True)
        kept = fetched = 0
        for number, file in enumerate(data_set.files, 1):
            show_progress(f"  {number} of {len(data_set.files)}: {file.name}")
            path = folder / file.name
            if path.exists():
                if file.matches(path.read_bytes()):
                    kept += 1
                    continue
                aside = path.replace(path.with_name(f"{file.name}.wrong"))
                warn(f"  {path} has the wrong sum, and is set aside as {aside.name}")
            fetched += self.fetch_file(data_set.url + file.name, file, path)
        missing = len(data_set.files) - kept - fetched
        if not missing:
            folder = folder.rename(final)
        show_progress("")
        print(f"  {fetched} fetched, {kept} already right, {missing} missing, in {folder}\n", flush=True)
        return not missing


def describe(data_set: DataSet) -> None:
    print(f"{data_set.name}: {data_set.title}")
    print(f"  From     {data_set.url} ({len(data_set.files)} of its files, {data_set.megabytes:.1f} MB)")
    print(f"  Licence  {data_set.licence}")
    for credit in data_set.credits:
        print(f"  Credit   {credit}", flush=True)


def fetch_sets(data_sets: list[DataSet], root: Path) -> list[str]:
    """Returns the names of those that are incomplete."""
    root.mkdir(parents=True, exist_ok=True)
    fetcher = Fetcher(root)
    incomplete = []
    with (root / ".lock").open("w") as lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            sys.exit(f"Another download into {root} is running.")
        for data_set in data_sets:
            describe(data_set)
            if not fetcher.fetch_set(data_set):
                incomplete.append(data_set.name)
    return incomplete


def chosen_sets() -> tuple[list[DataSet], bool]:
    """The sets that the command line names, and whether only to list them."""
    parser = argparse.ArgumentParser(prog="./run data", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="SET", help="by default, all")
    parser.add_argument("--list", action="store_true", help="describe the sets, and fetch nothing")
    arguments = parser.parse_args()
    manifest = Path(os.environ.get("QTLAG_DATA_MANIFEST") or MANIFEST)
    try:
        known = read_manifest(manifest, os.environ.get("QTLAG_DATA_URL"))
    except KeyError as key:
        sys.exit(f"Cannot use {manifest}: a set has no {key}")
    except (OSError, ValueError, configparser.Error) as error:
        sys.exit(f"Cannot use {manifest}: {error}")
    if unknown := [name for name in arguments.names if name not in known]:
        parser.error(f"cannot fetch {', '.join(unknown)}. The sets are {', '.join(known)}; see docs/data.md")
    return [known[name] for name in dict.fromkeys(arguments.names or known)], arguments.list


def main() -> None:
    data_sets, only_list = chosen_sets()
    if only_list:
        for data_set in data_sets:
            describe(data_set)
        return
    root = cache_folder()
    try:
        incomplete = fetch_sets(data_sets, root)
    except OSError as error:
        sys.exit(f"Cannot keep the data in {root}: {error}")
    except KeyboardInterrupt:
        warn("Stopped. The same command goes on from here.")
        sys.exit(130)
    if incomplete:
        sys.exit(f"Some files are missing. To try them again: ./run data {' '.join(incomplete)}")
    print("Every file has its right sum.")
    if (other := os.environ.get("QTLAG_TEST_DATA")) and Path(other).resolve() != root.resolve():
        warn(f"While QTLAG_TEST_DATA is set, the tests read {other} instead.")


if __name__ == "__main__":
    main()
