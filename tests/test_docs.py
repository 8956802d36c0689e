"""Each page's commands, Python and whole scenarios run as printed, in page order, in an empty folder."""

import os
import re
import shlex
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

from railmarket.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```$", re.MULTILINE | re.DOTALL)
PROGRAM = re.compile(r"(\.venv/bin/)?(railmarket|python3? run_sim\.py)(?= |$)")
NEEDS_A_CHECKOUT = re.compile(
    r"(make|git|cd|source|\.|uv|pipx|(\.venv/bin/)?(pytest|ruff|pyright|lint-imports))( |$)"
    r"|.*(pip3? install|-m (venv|build|pytest)|benchmarks|\.ci/run)"
)


def blocks(page):
    return [(language, textwrap.dedent(text)) for language, text in BLOCK.findall(page.read_text(encoding="utf-8"))]


def run_command(line, capsys):
    program = PROGRAM.match(line)
    if program and not re.search(r"[|&;<$*]", line):
        words = shlex.split(line[program.end() :], comments=True)
        arguments, target = (words[:-2], words[-1]) if words[-2:-1] == [">"] else (words, None)
        capsys.readouterr()
        with pytest.raises(SystemExit) as stop:
            main(arguments)
        out, err = capsys.readouterr()
        assert stop.value.code == 0, f"{line}\n{err}"
        if target:
            Path(target).write_text(out, encoding="utf-8")
        return
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    line = PROGRAM.sub("railmarket", line, count=1) if program else line
    ended = subprocess.run(["bash", "-o", "pipefail", "-c", line], env=os.environ | {"PATH": path}, capture_output=True)
    assert ended.returncode == 0, f"{line}\n{ended.stderr.decode()}"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_page_runs(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    namespace = {"__name__": "__main__"}
    for language, text in blocks(page):
        if language == "python":
            exec(compile(text, page.name, "exec"), namespace)
        elif language == "yaml" and (named := re.match(r"# ([\w.-]+\.yaml)\n", text)):
            Path(named[1]).write_text(text, encoding="utf-8")
            run_command(f"railmarket check {named[1]}", capsys)
        elif language == "sh":
            for line in map(str.strip, text.replace("\\\n", " ").splitlines()):
                if line and not line.startswith("#") and not NEEDS_A_CHECKOUT.match(line):
                    run_command(line, capsys)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_between_pages_lead_somewhere(page):
    targets = re.findall(r"\]\((?!\w+:)([^)#]+)", BLOCK.sub("", page.read_text(encoding="utf-8")))
    assert [target for target in targets if not (page.parent / target).exists()] == []
