"""Install the checkout into the running environment, with every optional library that installs."""

import subprocess
import sys
import tomllib
from pathlib import Path

OPTIONAL = ("fast", "peers", "cluster")


def installs(*arguments: str) -> bool:
    command = [sys.executable, "-m", "pip", "install", "--quiet", *arguments]
    return subprocess.run(command).returncode == 0


def main() -> None:
    if installs("--editable", f".[dev,{','.join(OPTIONAL)}]"):
        return
    print("Installing the optional libraries one by one.", file=sys.stderr)
    if not installs("--editable", ".[dev]"):
        sys.exit(1)
    extras = tomllib.loads(Path("pyproject.toml").read_text())["project"]["optional-dependencies"]
    for requirement in (each for extra in OPTIONAL for each in extras[extra]):
        if not installs(requirement):
            print(f"Going on without {requirement}: it does not install here.", file=sys.stderr)


if __name__ == "__main__":
    main()
