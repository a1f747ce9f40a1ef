import json
import sys

import oracle
import pytest
from flint import fmpq

import gamma_helpers as gh
from gamma_helpers import cli


def status(*words):
    try:
        return cli.main([str(word) for word in words])
    except SystemExit as stop:
        return stop.code


@pytest.mark.parametrize("name", cli.FORMATS)
def test_table_prints_the_papers_coefficients(name, capsys):
    assert status("table", 7, "--format", name.upper()) == 0
    assert capsys.readouterr().out == getattr(gh.table_one().order(7), f"to_{name}")()


def test_the_module_runs_as_a_program():
    printed = oracle.run(sys.executable, "-m", "gamma_helpers", "table", 2, "--format", "json")
    assert [row["numerator"] for row in json.loads(printed)["coefficients"]] == ["1", "-2"]


def test_check_passes(capsys):
    assert status("check") == 0
    assert capsys.readouterr().out.count("44 of 44") == len(cli.METHODS) == 5


@pytest.mark.parametrize("method", cli.METHODS)
def test_check_names_a_mismatch(method, monkeypatch, capsys):
    right = cli.METHODS[method]
    wrong = gh.Coefficients({(1, 1): fmpq(1, 2), (2,): fmpq(2, 3)})
    monkeypatch.setitem(cli.METHODS, method, lambda n: wrong if n == 2 else right(n))
    assert status("check") == 1
    printed = capsys.readouterr().out
    assert "43 of 44" in printed and "2: computed 2/3, but the paper has -2/3" in printed


@pytest.mark.parametrize(
    "words, cause",
    [
        ([], "required"),
        (["tables"], "invalid choice"),
        (["table"], "required: n"),
        (["table", "0"], "at least 1"),
        (["table", "-3"], "at least 1"),
        (["table", "2.5"], "invalid int"),
        (["table", "500"], "up to 60"),
        (["table", "3", "--format", "pdf"], "invalid choice"),
        (["figures"], "required: DIR"),
        (["figures", "file"], "is a file"),
        (["lab", "file"], "is a file"),
        (["lab", "file/folder"], "Not a directory"),
        (["check", "7"], "unrecognized"),
    ],
)
def test_bad_arguments_get_one_line(words, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").write_text("mine")
    assert status(*words) == 2
    printed = capsys.readouterr()
    assert printed.out == "" and printed.err.count("\n") == 1 and cause in printed.err


def test_lab_says_what_it_kept(tmp_path, capsys):
    (tmp_path / "00_start_here.ipynb").write_text("mine")
    assert status("lab", tmp_path, "--copy-only") == 0
    assert "Kept your 00_start_here.ipynb" in capsys.readouterr().out
