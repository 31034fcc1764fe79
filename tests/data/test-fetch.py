"""`./run data` against a server of the test's own, and where the tests then look for the data.

Each test runs a copy of the script, with no proxy. The real address is only in the real manifest,
which the copy does not have, so not even a broken script can reach it."""

import fcntl
import hashlib
import os
import random
import re
import shutil
import socket
import subprocess
import sys
import threading
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path
from typing import Iterator

import fetch
import harness
from harness import BUILD, SOURCE

FILES = {
    "alpha/a.hea": b"a 1 250\r\na.dat 16\r\n",
    "alpha/a.dat": random.Random(1).randbytes(70_000),
    "alpha/B.dat": random.Random(2).randbytes(3000),
    "alpha/c.dat": b"one\r\ntwo\r\n",
    "beta/table.csv": b"x,y\n1,2\n",
}
PATHS = {"alpha": "alpha/1.0.1/data", "beta": "a-longer-name/1.0.0"}


class Site(HTTPServer):
    """Serves FILES. `faults` says what goes wrong with a file, at each request in turn."""

    def __init__(self, folder: Path) -> None:
        super().__init__(("127.0.0.1", 0), Handler)
        self.url = f"http://127.0.0.1:{self.server_port}/files"
        self.folder = folder
        self.cache = folder / "cache/qtlag/data"
        self.manifest = folder / "sets.ini"
        self.manifest.write_text(manifest_text(self.url))
        self.faults: dict[str, list[str]] = {}
        self.asked: list[str] = []
        shutil.copy(fetch.__file__, folder)

    def fetch(self, *arguments: str, status: int = 0, **env: str) -> subprocess.CompletedProcess[str]:
        self.asked.clear()
        env = {
            "HOME": str(self.folder),
            "XDG_CACHE_HOME": str(self.folder / "cache"),
            "QTLAG_DATA_MANIFEST": str(self.manifest),
            "no_proxy": "*",
        } | env
        command = [sys.executable, str(self.folder / "fetch.py"), *arguments]
        done = subprocess.run(command, capture_output=True, text=True, env=env, cwd=self.folder)
        assert done.returncode == status and "Traceback" not in done.stderr, done
        return done

    def held(self) -> dict[str, bytes]:
        return {str(path.relative_to(self.cache)): path.read_bytes() for path in self.cache.glob("*/*")}


class Handler(BaseHTTPRequestHandler):
    server: Site

    def do_GET(self) -> None:
        names = {f"/files/{PATHS[os.path.dirname(name)]}/{os.path.basename(name)}": name for name in FILES}
        name = names.get(self.path, "")
        self.server.asked.append(name)
        fault = (self.server.faults.get(name) or [""]).pop(0)
        if fault == "hang-up":
            return
        if fault == "missing" or not name:
            return self.send_error(404)
        content = FILES[name]
        content = {
            "corrupt": content[::-1],
            "too-long": content + b"more",
            "unix-lines": content.replace(b"\r\n", b"\n"),
        }.get(fault, content)
        self.send_response(200)
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content[: len(content) // 2] if fault == "cut-off" else content)

    def log_message(self, format: str, *args: object) -> None:
        pass


def manifest_text(url: str) -> str:
    lines = ["[DEFAULT]", f"url = {url}", "licence = Some Licence", "host-credit = The host"]
    for name, path in PATHS.items():
        lines += [f"[{name}]", f"title = Set {name}", f"credit = Makers of {name}", f"path = {path}"]
        lines += [
            f"{os.path.basename(file)} = {len(content)} {hashlib.sha256(content).hexdigest()}"
            for file, content in FILES.items()
            if file.startswith(name)
        ]
    return "\n".join(lines)


@contextmanager
def serving(folder: Path) -> Iterator[Site]:
    with Site(folder) as site:
        threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield site
        finally:
            site.shutdown()


def test_everything_is_fetched_once_and_credited(folder: Path) -> None:
    with serving(folder) as site:
        said = site.fetch().stdout
        assert site.held() == FILES and site.asked == list(FILES)
        assert said.count("Some Licence") == said.count("The host") == 2 and "Makers of beta" in said
        assert "0 fetched, 4 already right" in site.fetch().stdout
        assert site.held() == FILES and not site.asked


def test_only_the_named_sets_are_fetched(folder: Path) -> None:
    with serving(folder) as site:
        assert "Makers of alpha" in site.fetch("--list").stdout and not site.asked
        assert "alpha, beta" in site.fetch("beta", "gamma", status=2).stderr and not site.asked
        assert not site.cache.exists()
        site.fetch("beta", "beta")
        assert list(site.held()) == site.asked == ["beta/table.csv"]


def test_a_bad_download_is_named_and_a_rerun_fetches_only_it(folder: Path) -> None:
    with serving(folder) as site:
        for fault, words in {
            "corrupt": "SHA-256",
            "too-long": "SHA-256",
            "missing": "404",
            "cut-off": "only 35000 of its 70000 bytes",
            "hang-up": "connection broke",
        }.items():
            site.faults = {"alpha/a.dat": [fault] * fetch.TRIES}
            complaint = site.fetch(status=1).stderr
            assert re.search(f"/a.dat: .*{words}", complaint) and complaint.endswith("./run data alpha\n"), complaint
            rest = {name: content for name, content in FILES.items() if name != "alpha/a.dat"}
            assert site.held() == {name.replace("alpha", "alpha.partial"): content for name, content in rest.items()}
            site.fetch()
            assert site.held() == FILES and site.asked == ["alpha/a.dat"]
            shutil.rmtree(site.cache)


def test_a_passing_fault_is_tried_again(folder: Path) -> None:
    with serving(folder) as site:
        site.faults = {"alpha/a.dat": ["cut-off"]}
        assert site.fetch().stderr == "" and site.held() == FILES


def test_a_changed_file_is_set_aside_and_others_are_left_alone(folder: Path) -> None:
    with serving(folder) as site:
        site.fetch()
        (site.cache / "alpha/B.dat").write_bytes(b"changed")
        (site.cache / "alpha/a.qtlag").write_bytes(b"a review")
        site.faults = {"alpha/B.dat": ["missing"] * fetch.TRIES}
        assert "B.dat.wrong" in site.fetch(status=1).stderr and "alpha/B.dat" not in site.held()
        site.fetch()
        assert site.held() == FILES | {"alpha/B.dat.wrong": b"changed", "alpha/a.qtlag": b"a review"}


def test_only_a_header_may_have_other_line_ends(folder: Path) -> None:
    with serving(folder) as site:
        site.faults = {name: ["unix-lines"] * fetch.TRIES for name in ("alpha/a.hea", "alpha/c.dat")}
        complaint = site.fetch(status=1).stderr
        assert "c.dat" in complaint and "a.hea" not in complaint
        site.fetch()
        assert site.asked == ["alpha/c.dat"]


def test_a_mirror_replaces_the_address(folder: Path) -> None:
    with serving(folder) as site:
        site.manifest.write_text(manifest_text(f"{site.url}/moved"))
        assert site.fetch(status=1).stderr.count("404") == len(FILES)
        site.fetch(QTLAG_DATA_URL=f"{site.url}/")
        assert site.held() == FILES


def test_a_server_that_does_not_answer_is_given_up(folder: Path) -> None:
    with serving(folder) as site, socket.socket() as unheard:
        # The port is the test's own, and refuses connections since nothing listens on it.
        unheard.bind(("127.0.0.1", 0))
        complaint = site.fetch(status=1, QTLAG_DATA_URL=f"http://127.0.0.1:{unheard.getsockname()[1]}").stderr
        assert complaint.count("no answer") == fetch.MOST_UNANSWERED < len(FILES)
        assert complaint.endswith("./run data alpha beta\n") and not site.held()


def test_a_cache_that_is_blocked_or_in_use_is_reported(folder: Path) -> None:
    with serving(folder) as site:
        assert "Cannot keep" in site.fetch(status=1, XDG_CACHE_HOME=str(site.manifest)).stderr
        site.cache.mkdir(parents=True)
        with (site.cache / ".lock").open("w") as lock:
            fcntl.flock(lock, fcntl.LOCK_EX)
            assert "Another download" in site.fetch(status=1).stderr and not site.asked


def test_a_faulty_manifest_is_refused(folder: Path) -> None:
    with serving(folder) as site:
        for old, new, words in [
            ("table.csv", "../table.csv", "plain name"),
            ("[beta]", "[../beta]", "no name for a folder"),
            ("B.dat = 3000", "B.dat =", "a size"),
            ("credit = Makers of beta", "", "no 'credit'"),
        ]:
            site.manifest.write_text(manifest_text(site.url).replace(old, new))
            assert words in site.fetch(status=1).stderr and not site.asked


def test_the_manual_lists_the_real_manifest(_: Path) -> None:
    manual = (SOURCE / "docs/data.md").read_text()
    rows = re.findall(r"^\| `(\w+)` \|.*\| (\d+) \| ([\d.]+) \|$", manual, re.M)
    sets = fetch.read_manifest(fetch.MANIFEST).values()
    assert rows == [(each.name, str(len(each.files)), f"{each.megabytes:.1f}") for each in sets]


def test_tests_look_in_the_cache_and_give_advice(folder: Path) -> None:
    def looked_up(relative: str, **env: str) -> str:
        """By a test in Python and by one in C, which must agree."""
        script = "import harness\ndef test_it(_): print('#', harness.data(%r))\nharness.main(globals())"
        env = {"HOME": str(folder), "PYTHONPATH": str(SOURCE / "tests/support")} | env
        answers: set[str] = set()
        for command in [sys.executable, "-Bc", script % relative], [str(BUILD / "tests/data/look-up"), relative]:
            said = subprocess.run(command, env=env, cwd=SOURCE, check=True, capture_output=True, text=True).stdout
            answers |= set(re.findall(rf"# (SKIP .*|/.*{relative})$", said, re.M)[:1]) or {said}
        (answer,) = answers
        return answer

    assert looked_up("stdb/302.hea").endswith("run `./run data stdb`")
    assert "not public" in looked_up("known-lag/truth.json")
    assert "unset QTLAG_TEST_DATA" in looked_up("stdb", QTLAG_TEST_DATA=str(folder))
    with serving(folder) as site:
        for env, cache in [
            ({"XDG_CACHE_HOME": str(folder / "cache")}, site.cache),
            ({"XDG_CACHE_HOME": "relative", "QTLAG_TEST_DATA": ""}, folder / ".cache/qtlag/data"),
        ]:
            site.fetch(status=0, **env)
            assert looked_up("alpha/a.hea", **env) == str(cache / "alpha/a.hea")
        assert looked_up("alpha/a.hea", QTLAG_TEST_DATA=str(site.cache)) == str(site.cache / "alpha/a.hea")


harness.main(globals())
