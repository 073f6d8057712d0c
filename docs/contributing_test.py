"""Runs the sample of CONTRIBUTING.md."""

from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def test_one_folder_of_the_core_is_built_and_tested_alone(doc_sample, shell):
    assert "[  PASSED  ]" in shell(doc_sample("CONTRIBUTING.md", "sh"), cwd=ROOT)
