from pathlib import Path


def files(folder):
    """A folder's contents, to compare byte for byte."""
    return {file.name: file.read_bytes() for file in Path(folder).iterdir()}
