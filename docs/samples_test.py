"""Every sample in the manual is run by some test, and every link leads somewhere."""

import ast
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parent.parent


def files(pattern):
    command = ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", pattern]
    names = subprocess.check_output(command, cwd=ROOT, text=True).splitlines()
    assert names
    return {name: (ROOT / name).read_text() for name in names}


def samples_taken(source):
    """The arguments of each call of the fixture doc_sample."""
    return {
        tuple(map(ast.literal_eval, node.args))
        for node in ast.walk(ast.parse(source))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "doc_sample"
    }


@pytest.fixture
def never_run(blocks_of):
    def find(pages, tests):
        taken = set().union(*map(samples_taken, tests))
        return [
            (page, block.language, block.heading)
            for page, markdown in pages.items()
            for block in blocks_of(markdown)
            if block.language != "mermaid" and not block.out_of_reach  # Mermaid is a picture.
            if taken.isdisjoint([(page, block.language), (page, block.language, block.heading)])
        ]

    return find


def test_each_sample_is_run_or_needs_docker_or_a_cluster(never_run):
    assert never_run(files("*.md"), files("*_test.py").values()) == []


@pytest.mark.parametrize(
    ("more", "missed"),
    [
        ("```sh\n# no heading\n```\n```sh\nls\n```", []),
        ("## New\n```sh\n# needs Docker\nls\n```", []),
        ("## New\n```sh\n# needs luck\nls\n```", [("a.md", "sh", "New")]),
        ("```\nls\n```", [("a.md", "", "Old")]),
        ("- item\n  ~~~python\n  pass\n  ~~~", [("a.md", "python", "Old")]),
    ],
)
def test_a_new_sample_is_noticed(never_run, more, missed):
    test = 'doc_sample("a.md", "sh", "Old")  # doc_sample("a.md", "python")'
    assert never_run({"a.md": f"# Old\n```sh\nls\n```\n{more}\n"}, [test]) == missed


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_every_link_leads_to_a_file_and_its_heading():
    links = [
        ((ROOT / page).parent / (file or Path(page).name), anchor)
        for page, markdown in files("*.md").items()
        for file, anchor in re.findall(r"\]\((?!https?:)([^)#\s]*)#?([^)\s]*)\)", markdown)
    ]
    assert links
    assert [file for file, _ in links if not file.exists()] == []
    assert [(file, name) for file, name in links if name and name not in anchors(file)] == []
