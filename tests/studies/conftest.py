import pytest

from railmarket.cli import main


@pytest.fixture(autouse=True)
def command(capsys, tmp_path, monkeypatch):
    """The command line, in an empty folder. It returns the output, with the notes if asked, or else the error."""
    monkeypatch.chdir(tmp_path)

    def call(line, status=0, notes=False):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else out + err * notes

    return call
