"""Runs the README's samples, and follows the links of every page."""

import json
import re
import shlex
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def test_the_commands_find_tours(doc_samples):
    _run_script, commands = doc_samples("README.md", "sh")
    outputs = [
        subprocess.run(shlex.split(line), cwd=ROOT, check=True, capture_output=True).stdout
        for line in commands.splitlines()
    ]
    assert b"optimal" in outputs[0]
    assert json.loads(outputs[1])["path"]


def test_the_python_sample_prints_the_tour(doc_samples, capsys):
    (sample,) = doc_samples("README.md", "python")
    exec(sample, {})
    assert capsys.readouterr().out == "['depot', 'a', 'b'] 7.5\n"


def test_every_link_between_pages_leads_somewhere():
    pages = [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md"), ROOT / "bench/README.md"]
    links = [
        (page, target)
        for page in pages
        for target in re.findall(r"\]\((?!https?:)([^)#\s]+)(?:#[^)]*)?\)", page.read_text())
    ]
    assert links
    assert [link for link in links if not (link[0].parent / link[1]).exists()] == []
