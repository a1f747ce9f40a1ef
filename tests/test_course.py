import os

import pytest
from oracle import ROOT

from gamma_helpers import course
from gamma_helpers.timings import Benchmark


def test_the_copy_has_every_notebook_and_its_data(tmp_path):
    folder = tmp_path / "my course" / "año 1"
    copied, differing = course.copy_notebooks(folder)
    assert (len(copied), differing) == (14, [])
    for original in (ROOT / "notebooks").glob("*.ipynb"):
        assert (folder / original.name).read_bytes() == original.read_bytes()
    assert Benchmark(folder / "data" / "benchmark.json").cases == Benchmark().cases


def test_a_second_copy_keeps_edits_and_restores_what_is_missing(tmp_path):
    course.copy_notebooks(tmp_path)
    (tmp_path / course.FIRST).write_text("my notes")
    (tmp_path / "06_runtime.ipynb").unlink()
    assert course.copy_notebooks(tmp_path) == (["06_runtime.ipynb"], [course.FIRST])
    assert (tmp_path / course.FIRST).read_text() == "my notes"


def test_a_link_to_an_absent_file_is_kept(tmp_path):
    (tmp_path / course.FIRST).symlink_to(tmp_path / "unplugged drive")
    assert course.copy_notebooks(tmp_path)[1] == [course.FIRST]
    assert (tmp_path / course.FIRST).is_symlink()


def test_the_checkouts_own_folder_is_left_alone():
    assert course.copy_notebooks(ROOT / "notebooks") == ([], [])
    assert not (ROOT / "notebooks" / "data").exists()


def test_an_interrupted_copy_leaves_no_partial_file(tmp_path, monkeypatch):
    def interrupt(*paths):
        raise KeyboardInterrupt

    monkeypatch.setattr(os, "replace", interrupt)
    with pytest.raises(KeyboardInterrupt):
        course.copy_notebooks(tmp_path)
    assert list(tmp_path.iterdir()) == []
