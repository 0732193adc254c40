"""The plugin in the real desktop, under Xvfb and a window manager. The steps are in drive_desktop.py."""

import os
import subprocess
from pathlib import Path

from support.session import BUILD, ROOT


def test_the_desktop(tmp_path):
    folder = Path(os.environ.get("ORESTAT_DESKTOP_FOLDER", tmp_path))
    # QGIS takes any layer in its temporary folder for one that will be lost, so projects lie outside it.
    temporary = tmp_path / "temporary"
    temporary.mkdir()
    environment = {**os.environ, "QT_QPA_PLATFORM": "xcb", "QGIS_PLUGINPATH": str(BUILD / "plugins"),
                   "ORESTAT_DESKTOP_FOLDER": str(folder), "ORESTAT_TESTS": str(ROOT / "tests"),
                   "PYTHONDONTWRITEBYTECODE": "1", "TMPDIR": str(temporary), "LANG": "C.UTF-8"}
    # The test needs no network: no news feed (by its old key and its new), fonts or update check.
    settings = tmp_path / "settings.ini"
    settings.write_text("[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                        "httpsfeedqgisorg\\disabled=true\n"
                        "[fonts]\ndownloadMissingFonts=false\n"
                        "[plugin-manager]\nautomatically-check-for-updates=false\n"
                        "[PythonPlugins]\nprocessing=true\n")
    desktop = subprocess.run(
        ["xvfb-run", "-a", "-s", "-screen 0 1366x768x24", "sh", "-c", 'openbox & exec "$@"', "sh",
         "timeout", "1500", "qgis", "--nologo",
         "--noversioncheck", "--profiles-path", tmp_path, "--globalsettingsfile", settings,
         "--code", Path(__file__).with_name("drive_desktop.py")],
        env=environment, capture_output=True, text=True, errors="replace")
    print(desktop.stdout, desktop.stderr[-3000:])
    outcome = (folder / "outcome.txt").read_text()
    assert desktop.returncode == 0 and outcome.endswith("finished\n") and "Traceback" not in outcome, outcome
