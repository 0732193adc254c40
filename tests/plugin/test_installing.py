"""Packages, the installer and the loader, each in an empty profile."""

import os
import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest
from qgis.core import Qgis

from support import data, layers
from support.command_line import PROGRAM, Profile
from support.session import BUILD, ROOT

VERSION = Qgis.version().split("-")[0]


def package(generator, folder):
    subprocess.run(["cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", folder],
                   check=True, capture_output=True)
    [made] = folder.glob(f"*qgis{VERSION}*.{generator.lower()}")
    return made


def assert_main_job_runs(profile):
    samples, grades = profile.folder / "walker.gpkg", profile.folder / "walker.tif"
    profile.run("importsamples", INPUT=profile.installed / "orestat/data/walker_lake.csv",
                OUTPUT=samples)
    profile.run("ordinarykriging", INPUT=samples, FIELD="V", EXTENT=data.WALKER_EXTENT, CELL_SIZE=10,
                OUTPUT=grades)
    assert data.rmse(layers.Raster(grades)["estimate"], data.walker_truth(10)) < 95


@pytest.fixture
def unzipped(tmp_path):
    profile = Profile(tmp_path / "用户 profile", plugins=None)
    with zipfile.ZipFile(package("ZIP", tmp_path)) as archive:
        assert {name.split("/")[0] for name in archive.namelist()} == {"orestat"}
        archive.extractall(profile.installed)
    return profile


def library_in(profile):
    [library] = profile.installed.glob("orestat/libraries/*/liborestat.so")
    return library


def test_the_zip_runs_by_itself(unzipped):
    library = library_in(unzipped)
    assert str(BUILD).encode() not in library.read_bytes()
    needs = subprocess.check_output(["objdump", "-p", library], text=True)
    assert "libqgis_core" in needs and "libglpk" not in needs and "libhwy" not in needs
    unzipped.enable()
    assert_main_job_runs(unzipped)


@pytest.mark.debian
def test_the_deb_needs_this_qgis_and_no_development_package(tmp_path):
    needs = subprocess.check_output(["dpkg-deb", "-f", package("DEB", tmp_path), "Depends"], text=True)
    assert f"libqgis-core{VERSION}" in needs and "libglpk" not in needs and "-dev" not in needs


def test_another_qgis_version_is_named(unzipped):
    folder = library_in(unzipped).parent
    folder.rename(folder.with_name(folder.name.replace(VERSION, "3.99.1")))
    said = unzipped.enable()
    assert "built for QGIS 3.99.1" in said and f"this is QGIS {VERSION}" in said


def test_a_missing_library_is_named(unzipped):
    library = library_in(unzipped)
    library.write_bytes(library.read_bytes().replace(b"libgeos_c.so", b"libgone_c.so"))
    assert "libgone_c.so" in unzipped.enable()


def join(folder, *builds):
    return subprocess.run([ROOT / "scripts" / "join-packages", folder, *builds],
                          capture_output=True, text=True)


def test_a_joined_zip_holds_each_build_and_loads_the_one_that_fits(tmp_path):
    own, other = package("ZIP", tmp_path), tmp_path / "other.zip"
    with zipfile.ZipFile(own) as source, zipfile.ZipFile(other, "w") as archive:
        archive.writestr("orestat/metadata.txt", source.read("orestat/metadata.txt"))
        archive.writestr("orestat/libraries/qgis3.10.0-qt5-gdal3.0-windows-x86_64/orestat.dll", "other")
    assert "same QGIS and system" in join(tmp_path / "twice", own, own).stderr
    assert join(tmp_path / "joined", other, own).returncode == 0
    offer = ElementTree.parse(tmp_path / "joined" / "plugins.xml").find("pyqgis_plugin")
    joined = tmp_path / "joined" / offer.findtext("file_name")
    assert offer.findtext("download_url") == joined.as_uri() and joined.name.split(".")[0] == "orestat"
    profile = Profile(tmp_path / "profile", plugins=None)
    with zipfile.ZipFile(joined) as archive:
        archive.extractall(profile.installed)
    assert len(list(profile.installed.glob("orestat/libraries/*"))) == 2
    profile.enable()
    assert_main_job_runs(profile)


@pytest.mark.debian
@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="this is not a git checkout")
def test_a_clone_builds_and_installs_and_then_needs_no_build_folder(tmp_path):
    clone, profile = tmp_path / "clone", Profile(tmp_path / "profile", plugins=None)
    subprocess.run(["git", "-c", "safe.directory=*", "clone", "-q", ROOT.as_uri(), clone], check=True)
    # With the flags of this build, so that ccache has every object already.
    strict = "ORESTAT_WERROR:BOOL=ON" in (BUILD / "CMakeCache.txt").read_text()
    profile.call(clone / "scripts" / "install", ORESTAT_BUILD=str(clone / "build"),
                 CI="true" if strict else "", HOME=os.environ.get("HOME", "/"))
    shutil.rmtree(clone)
    assert_main_job_runs(profile)


def test_the_interface_speaks_chinese(tmp_path):
    profile = Profile(tmp_path)
    assert "普通克里格" in profile.call(PROGRAM, "help", "orestat:ordinarykriging", LANG="zh_CN.UTF-8",
                                   LC_ALL="zh_CN.UTF-8", LANGUAGE="zh_CN")


def test_the_translation_is_whole_and_keeps_the_markers(tmp_path):
    original = ROOT / "plugin" / "i18n" / "zh_Hans.po"
    subprocess.run([ROOT / "scripts" / "update-translation", shutil.copy(original, tmp_path)], check=True)
    assert (tmp_path / original.name).read_text() == original.read_text(), "run update-translation"
    for entry in original.read_text().split("\n\n")[1:]:
        english, chinese = entry.split("\nmsgstr ")
        assert chinese.strip() != '""', english
        for marker in ["|"] + [f"%{digit}" for digit in range(1, 10)]:
            assert english.count(marker) == chinese.count(marker), english
