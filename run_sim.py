"""Start the command line from a checkout: `python run_sim.py run starter`."""

import sys

NOT_INSTALLED = """\
error: this Python ({python}) has no module '{module}'.
Install railmarket into it, with Python 3.11 or later, from the folder that holds run_sim.py:
    python -m pip install -e .
Or run `make demo` there, which installs into .venv, and then use:
    .venv/bin/python run_sim.py --help
"""

if __name__ == "__main__":
    try:
        from railmarket.cli import main  # pyright: ignore[reportMissingImports]

        main()
    except ModuleNotFoundError as missing:
        sys.stderr.write(NOT_INSTALLED.format(python=sys.executable, module=missing.name))
        sys.exit(2)
