"""Folders saved in any format version open, whole."""

import json
import shutil
from pathlib import Path

import pytest

import railmarket

FOLDERS = sorted((Path(__file__).parent / "saved").glob("version-*/*"))


def holds(new, old):
    """Later versions may add keys."""
    if isinstance(old, dict):
        return all(key in new and holds(new[key], value) for key, value in old.items() if key != "version")
    if isinstance(old, list):
        return len(new) == len(old) and all(map(holds, new, old))
    return new == old


def record(folder):
    return json.loads((folder / "result.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("saved", FOLDERS, ids=lambda folder: f"{folder.parent.name}/{folder.name}")
def test_a_saved_folder_opens(saved, tmp_path):
    folder = shutil.copytree(saved, tmp_path / "old")
    assert railmarket.load(folder / "scenario.yaml").name
    assert railmarket.charts(folder)
    if record(folder)["kind"] not in ("comparison", "sweep"):
        result = railmarket.read(folder)
        assert holds(record(result.save(tmp_path / "new")), record(folder))
        assert len(result.messages) == (folder / "messages.jsonl").read_bytes().count(b"\n")
