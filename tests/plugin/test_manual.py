"""The manual's commands run, and say what the manual says."""

import html
import re
import subprocess

import numpy as np
import pytest
from qgis.core import QgsVectorLayer

from support import data, layers
from support.command_line import Profile
from support.session import BUILD, ROOT

DOCS = ROOT / "docs"


def run_commands(page, profile):
    commands = "".join(re.findall(r"```sh\n(.*?)```", (DOCS / page).read_text(), re.S))
    profile.call("bash", "-euc", commands, DATA=str(data.BUNDLED))


def test_the_tutorial(tmp_path):
    run_commands("tutorial.md", Profile(tmp_path))
    table = layers.columns(QgsVectorLayer(str(tmp_path / "resource.gpkg")))
    printed = re.findall(r"^\| (\d+) \| ([\d,]+) \| ([\d.]+) \| ([\d,]+) \|",
                         (DOCS / "tutorial.md").read_text(), re.M)
    assert np.char.replace(printed, ",", "").astype(float) == pytest.approx(
        np.c_[table["cutoff"], table["tonnes"], table["grade"], table["metal"]], rel=.02)


def test_tiles_from_gnu_parallel_join_into_the_single_runs_raster(tmp_path):
    profile = Profile(tmp_path)
    run_commands("large-jobs.md", profile)
    profile.run("ordinarykriging", INPUT="samples.gpkg", FIELD="V", MODEL="model.txt", CELL_SIZE=2,
                EXTENT="0,260,0,300", OUTPUT=tmp_path / "whole.tif")
    whole, joined = (layers.gdal.Open(str(tmp_path / name)) for name in ("whole.tif", "joined.vrt"))
    assert joined.GetGeoTransform() == whole.GetGeoTransform()
    assert (joined.ReadAsArray() == whole.ReadAsArray()).all()


@pytest.mark.debian
def test_the_reference_is_current(tmp_path):
    subprocess.run([ROOT / "scripts" / "write-reference", tmp_path / "reference.md"], check=True)
    assert (tmp_path / "reference.md").read_text() == (DOCS / "reference.md").read_text()


@pytest.mark.debian
def test_the_quickstart_and_the_command_in_its_report(tmp_path):
    profile = Profile(tmp_path)
    said = profile.call(ROOT / "scripts" / "quickstart", tmp_path, ORESTAT_BUILD=str(BUILD))
    assert str(tmp_path / "walker_lake.tif") in said
    grades = layers.Raster(tmp_path / "walker_lake.tif")
    x, y = grades.centres().astype(int).T
    assert data.rmse(grades["estimate"].ravel(), data.walker_truth()[299 - y, x]) < 155
    report = tmp_path / "walker_lake_resource.html"
    first = report.read_text()
    report.unlink()
    profile.call("bash", "-c", html.unescape(re.search("<pre>(.*)</pre>", first)[1]))
    assert report.read_text() == first
