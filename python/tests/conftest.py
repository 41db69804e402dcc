"""These tests need the installed wheel and requirements.txt. `.ci/wheel.sh` runs them."""

import pytest


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("MPLBACKEND", "agg")


def pytest_configure(config):
    config.addinivalue_line("filterwarnings", "error::mlvo_layout.LayoutWarning")
