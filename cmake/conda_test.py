"""The project builds and passes its C++ tests on conda-forge's libraries, as install.md says."""

import os
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).parent.parent


@pytest.mark.skipif(
    "ARCTOUR_TEST_CONDA" not in os.environ,
    reason="builds everything a second time; install micromamba and set ARCTOUR_TEST_CONDA=1",
)
@pytest.mark.timeout(3600)
def test_the_manuals_commands_build_and_pass(doc_sample):
    script = doc_sample("docs/install.md", "sh", "Without apt")
    environment = {"MAMBA_ROOT_PREFIX": str(ROOT / "build/mamba")} | os.environ
    subprocess.run(["bash", "-ec", script], cwd=ROOT, env=environment, check=True)
