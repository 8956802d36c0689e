import pytest

from railmarket.cli import main


@pytest.fixture(autouse=True)
def command(capsys, tmp_path, monkeypatch):
    """The command line, in an empty folder. It returns all that is printed or, after an error, that alone."""
    monkeypatch.chdir(tmp_path)

    def call(line, status=0):
        with pytest.raises(SystemExit) as stop:
            main(line.split())
        out, err = capsys.readouterr()
        assert stop.value.code == status, err
        return err if status else out + err

    return call
