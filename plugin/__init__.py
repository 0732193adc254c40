"""Loads OreStat's C++ library. QGIS's command line loads only Python plugins."""

import ctypes
import hashlib
import os
import platform
import re
import shutil
from contextlib import suppress
from pathlib import Path

from osgeo import gdal
from qgis.core import Qgis, QgsApplication
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QT_VERSION_STR, QObject, QSysInfo

FOLDER = Path(__file__).resolve().parent
SYSTEMS = {"linux": "Linux", "windows": "Windows", "darwin": "macOS"}


class LoadError(RuntimeError):
    """The library cannot run here. QGIS shows the text to the user."""


def running_build() -> str:
    """The folder in `libraries` that fits this QGIS, as cmake/Packaging.cmake names it."""
    gdal_version = ".".join(gdal.VersionInfo("RELEASE_NAME").split(".")[:2])
    return (f"qgis{Qgis.version().split('-')[0]}-qt{QT_VERSION_STR.split('.')[0]}-gdal{gdal_version}-"
            f"{platform.system().lower()}-{QSysInfo.buildCpuArchitecture()}")


def in_words(build: str) -> str:
    parts = re.fullmatch(r"qgis(.+)-qt(\d+)-gdal(.+)-(\w+)-(\w+)", build)
    if not parts:
        return build
    qgis, qt, gdal_version, system, processor = parts.groups()
    return f"QGIS {qgis} (Qt{qt}, GDAL {gdal_version}) on {SYSTEMS.get(system, system)} {processor}"


def fitting_library() -> Path:
    """Only an exact fit will do: a library for another QGIS could crash this one."""
    libraries = {file.parent.name: file for file in sorted(FOLDER.glob("libraries/*/*orestat.*"))
                 if file.suffix in (".so", ".dll")}
    if not libraries:
        raise LoadError(f"{FOLDER} holds no built OreStat. Install a package, or run "
                        "scripts/install in the source folder.")
    running = running_build()
    if running not in libraries:
        raise LoadError(f"This OreStat was built for {'; '.join(map(in_words, libraries))}. "
                        f"But this is {in_words(running)}. Install an OreStat package that lists it, "
                        "or a QGIS that is listed here, or build OreStat from source.")
    return libraries[running]


def copy_to_load(library: Path, digest: str, copies: Path) -> Path:
    """Windows cannot delete a loaded library, so QGIS could neither update nor remove the plugin."""
    copy = copies / library.parent.name / digest / library.name
    for earlier in copy.parent.parent.glob("*"):
        if earlier != copy.parent:
            shutil.rmtree(earlier, ignore_errors=True)
    if not copy.exists():
        copy.parent.mkdir(parents=True, exist_ok=True)
        partial = Path(shutil.copyfile(library, copy.with_suffix(f".{os.getpid()}")))
        with suppress(PermissionError):  # another QGIS has made the copy meanwhile, and loaded it
            partial.replace(copy)
    return copy


def load_library() -> ctypes.CDLL:
    library = fitting_library()
    try:
        digest = hashlib.sha256(library.read_bytes()).hexdigest()[:16]
        # A library stays loaded until QGIS ends, so after an update the old one would go on running.
        application = QgsApplication.instance()
        if (application.property("orestatLibrary") or digest) != digest:
            raise LoadError("OreStat was updated. Restart QGIS to use the new version.")
        if platform.system() == "Windows":
            library = copy_to_load(library, digest, Path(QgsApplication.qgisSettingsDirPath(), "orestat"))
        loaded = ctypes.CDLL(str(library))
    except OSError as failure:
        raise LoadError(f"OreStat cannot load its library: {failure}. Install OreStat again. If that "
                        "does not help, this QGIS comes from another supplier than the one that "
                        "OreStat was built for: build OreStat from source.") from None
    application.setProperty("orestatLibrary", digest)
    return loaded


class Plugin:
    def __init__(self, interface: object) -> None:
        self.interface = interface
        self.library = load_library()

    def initProcessing(self) -> None:
        self.library.orestatAddProvider(str(FOLDER).encode())

    def initGui(self) -> None:
        self.initProcessing()
        if hasattr(self.library, "orestatAddToDesktop") and isinstance(self.interface, QObject):
            self.library.orestatAddToDesktop(
                str(FOLDER).encode(), ctypes.c_void_p(sip.unwrapinstance(self.interface)))

    def unload(self) -> None:
        if hasattr(self.library, "orestatRemoveFromDesktop"):
            self.library.orestatRemoveFromDesktop()
        self.library.orestatRemoveProvider()


def classFactory(interface: object) -> Plugin:
    return Plugin(interface)
