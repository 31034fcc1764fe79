"""The method pages' tables lead from each equation of the papers to the function that cites it."""

import re
from pathlib import Path

import harness
from harness import SOURCE

PAGES = ("method", "delineation", "sport", "variability", "statistics")
NUMBERS = {
    "Pérez 2023": range(1, 19),
    "Romagnoli 2023": range(1, 17),
    "Pérez 2025": range(1, 7),
    "Romagnoli 2025": range(1, 36),
    "González 2021": ("2.1", "2.2", "2.3"),
}
PAPER = "|".join(NUMBERS)
CITATION = rf"(?:{PAPER}), (?:eq\.|table) \d+(?:\.\d+)?"
TAG = rf"/\* \[(?:(?:{PAPER}), section [^]]+|Martínez 2004|physiology|tuned[^]]*|judgement|maths|layout)\]"


def rows() -> list[tuple[str, str, str]]:
    """Each table row's citation, function and file."""
    text = "".join((SOURCE / f"docs/{page}.md").read_text() for page in PAGES)
    return re.findall(rf"^\| ({CITATION}) \|[^|]*\| ([^|]*) \| `?([^|`]*)`? ?\|$", text, re.M)


def definition(function: str, file: str) -> str:
    """The function with the comment above it."""
    pattern = rf"^(?:/\*(?:(?!\*/).)*\*/\n)?(?:\w+\n)?\w[^\n;(]*\b{function}\([^;{{]*\)\n\{{\n.*?^\}}"
    found = re.search(pattern, (SOURCE / file).read_text(), re.M | re.S)
    assert found, f"{file} does not define {function}"
    return found.group()


def test_every_equation_has_one_row(_: Path) -> None:
    listed = [citation for citation, *_ in rows() if "eq." in citation]
    expected = [f"{paper}, eq. {number}" for paper, numbers in NUMBERS.items() for number in numbers]
    assert sorted(listed) == sorted(expected), set(listed) ^ set(expected)


def test_each_function_cites_its_equation(_: Path) -> None:
    for citation, function, file in rows():
        if function.startswith("not computed"):
            continue
        cited = re.findall(CITATION, definition(function.strip("`"), file))
        assert citation in cited, f"{function} in {file} does not cite {citation} on one line"


def test_the_core_cites_in_one_form(_: Path) -> None:
    for path in SOURCE.glob("src/core/**/*.[ch]"):
        rest = re.sub(CITATION, "", path.read_text())
        assert not re.search(r"\b(eqs?\.|equations?) \d", rest, re.I), path


def test_the_delineators_constants_give_their_source(_: Path) -> None:
    for path in [*SOURCE.glob("src/core/beats/**/*.[ch]"), SOURCE / "src/core/dsp/denoise.c"]:
        for line in re.findall(r"^#define \w+ .*", path.read_text(), re.M):
            assert re.search(TAG, line), f"{path}: {line} has no tag; see docs/delineation.md"


harness.main(globals())
