"""./run, as somebody who mistypes or breaks something meets it."""

import subprocess
from pathlib import Path

ROOT = Path(__file__).parent.parent


def test_an_unknown_command_prints_the_usage():
    done = subprocess.run([ROOT / "run", "bild"], capture_output=True, text=True)
    assert done.returncode == 2
    assert "Usage: ./run COMMAND" in done.stderr


def test_an_unknown_step_lists_the_steps():
    done = subprocess.run([ROOT / "run", "test", "lint"], capture_output=True, text=True)
    assert done.returncode == 2
    assert 'no step "lint". The steps are: format' in done.stderr


def test_a_step_fails_at_its_first_failing_command_and_later_steps_still_run():
    script = """
        set -euo pipefail
        source scripts/test.sh
        install_packages() { :; }
        install_tools() { :; }
        step_bad() { false; echo went on; }
        step_good() { true; }
        run_steps bad good
    """
    done = subprocess.run(["bash", "-c", script], cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 1
    assert "went on" not in done.stdout
    assert done.stdout.endswith("steps: 1 passed, 1 failed\n")
