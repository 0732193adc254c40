"""A QGIS without a screen, with the built plugin loaded through its own loader."""

import importlib
import os
import shutil
import sys
import tempfile
from pathlib import Path

from qgis.core import (QgsApplication, QgsProcessingContext, QgsProcessingException,
                       QgsProcessingFeedback, QgsProcessingUtils, QgsProject)
from qgis.PyQt.QtCore import Qt

from support import layers

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("ORESTAT_BUILD", ROOT / "build"))
TEMPORARY = "TEMPORARY_OUTPUT"
_alive = {}


def start():
    _alive["profile"] = tempfile.mkdtemp()
    os.environ.update(QT_QPA_PLATFORM="offscreen", QGIS_CUSTOM_CONFIG_PATH=_alive["profile"],
                      XDG_RUNTIME_DIR=_alive["profile"])
    sys.dont_write_bytecode = True
    _alive["application"] = QgsApplication([], False)
    _alive["application"].initQgis()
    sys.path.insert(0, str(BUILD / "plugins"))
    _alive["plugin"] = importlib.import_module("orestat").classFactory(None)
    _alive["plugin"].initProcessing()


def stop():
    if _alive:
        QgsProject.instance().clear()
        shutil.rmtree(_alive["profile"], ignore_errors=True)


def algorithm(name):
    return QgsApplication.processingRegistry().createAlgorithmById("orestat:" + name)


def algorithms():
    return QgsApplication.processingRegistry().providerById("orestat").algorithms()


class Refusal(Exception):
    """The algorithm stopped with an error."""


class Log(QgsProcessingFeedback):
    def __init__(self, on_progress=None):
        super().__init__()
        self.notes, self.warnings, self.steps = [], [], []
        self.progressChanged.connect(self.steps.append, Qt.DirectConnection)
        if on_progress:
            self.progressChanged.connect(lambda done: on_progress(self, done), Qt.DirectConnection)

    def pushInfo(self, text):
        self.notes.append(text)

    def pushWarning(self, text):
        self.warnings.append(text)


class Outcome(dict):
    """A run's results, with its log."""

    def __init__(self, results, context, log):
        super().__init__(results)
        self.context, self.steps = context, log.steps
        self.warnings = "\n".join(log.warnings)
        self.log = "\n".join(log.notes + log.warnings)

    def layer(self, name="OUTPUT"):
        layer = QgsProcessingUtils.mapLayerFromString(self[name], self.context)
        if layer is not None:
            layer.owner = self.context  # which deletes the layer when it goes
        return layer

    def table(self, name="OUTPUT"):
        return layers.columns(self.layer(name))

    def raster(self, name="OUTPUT"):
        return layers.Raster(self[name])

    def page(self, name="OUTPUT_REPORT"):
        return Path(self[name]).read_text(encoding="utf-8")


def run(name, log=None, **parameters):
    """Runs an algorithm from the registry, checking its parameters first as QGIS does."""
    parameters = {key: str(value) if isinstance(value, Path) else value
                  for key, value in parameters.items()}
    context, log = QgsProcessingContext(), log or Log()
    context.setProject(QgsProject.instance())
    chosen = algorithm(name)
    accepted, message = chosen.checkParameterValues(parameters, context)
    if not accepted:
        raise Refusal(message)
    try:
        results, succeeded = chosen.run(parameters, context, log, {}, False)
    except QgsProcessingException as failure:
        raise Refusal(str(failure)) from None
    assert succeeded
    return Outcome(results, context, log)


def estimate_at(name, samples, targets, **parameters):
    """The columns of an estimate at points, or on a layer of blocks, in double precision."""
    if not hasattr(targets, "getFeatures"):
        targets = layers.points(targets, crs=samples.crs().authid())
    parameters.setdefault("FIELD", "z")
    return run(name, INPUT=samples, TARGETS=targets, OUTPUT_VECTOR=TEMPORARY,
               **parameters).table("OUTPUT_VECTOR")
