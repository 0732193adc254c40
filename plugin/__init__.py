"""Loads OreStat's C++ library. QGIS's command line loads only Python plugins."""

import configparser
import ctypes
from pathlib import Path

from qgis.core import Qgis
from qgis.PyQt import sip
from qgis.PyQt.QtCore import QT_VERSION_STR, QObject

FOLDER = Path(__file__).resolve().parent


class LoadError(RuntimeError):
    """The library cannot run here. QGIS shows the text to the user."""


def load_library() -> ctypes.CDLL:
    """Checks the versions first: a library for another QGIS could crash this one."""
    build = configparser.ConfigParser()
    if not build.read(FOLDER / "build.ini", encoding="utf-8"):
        raise LoadError(f"{FOLDER} holds no built OreStat. Install a package, or run "
                        "scripts/install in the source folder.")
    built_for = f"QGIS {build['build']['qgis']} (Qt{build['build']['qt']})"
    running = f"QGIS {Qgis.version().split('-')[0]} (Qt{QT_VERSION_STR.split('.')[0]})"
    if built_for != running:
        raise LoadError(f"This OreStat was built for {built_for}, but this is {running}. "
                        f"Install the package for {running}, or build it again from source "
                        "with scripts/install.")
    try:
        return ctypes.CDLL(str(FOLDER / build["build"]["library"]))
    except OSError as failure:
        raise LoadError(f"OreStat cannot load its library: {failure}. Install what it needs "
                        "(GLPK and Highway; on Debian, apt install libglpk40 libhwy1), "
                        "or install OreStat again.") from None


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
