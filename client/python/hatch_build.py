"""Generates arctour/v1 from the project's proto files whenever the package is built."""

import subprocess
import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class GenerateMessages(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        package = Path(self.root)
        if (package / "PKG-INFO").exists():
            return  # A source distribution carries the generated code.
        proto = package.parent.parent / "proto"
        outputs = [f"--python_out={package}", f"--pyi_out={package}"]
        files = sorted(proto.glob("arctour/v1/*.proto"))
        subprocess.run([sys.executable, "-m", "protoc", f"-I{proto}", *outputs, *files], check=True)
