import os
import subprocess
from pathlib import Path

from .site import PROJECT

#: Without umockdev, which hides the real pseudo-terminals.
ENVIRONMENT = {name: value for name, value in os.environ.items() if name != "LD_PRELOAD"}


def cargo(*arguments: str | Path, folder: Path = PROJECT) -> str:
    return subprocess.check_output(["cargo", *arguments], cwd=folder, env=ENVIRONMENT, text=True)
