"""The list of Windows builds, from a small site that the test serves itself."""

import json
import subprocess
import sys
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler
from pathlib import Path

SCRIPT = Path(__file__).resolve().parents[2] / "scripts" / "list-osgeo4w-builds"


def test_each_release_comes_from_the_latest_site_that_has_it(tmp_path):
    for folder, (ltr, newest) in {".": ("3.44.9", "4.0.1"), "snapshots/20260301-010101": ("3.44.9", "4.0.0"),
                                  "snapshots/20260201-010101": ("3.44.8", "4.0.0"),
                                  "snapshots/20260101-010101": ("3.40.15", "3.44.8")}.items():
        (tmp_path / folder / "x86_64").mkdir(parents=True)
        (tmp_path / folder / "x86_64" / "setup.ini").write_text(
            f"@ qgis\nversion: {newest}-1\n[prev]\nversion: 3.0.0-1\n\n@ qgis-dev\nversion: 9.9.9-1\n\n"
            f"@ qgis-ltr\nversion: {ltr}-2\n")
    (tmp_path / "snapshots" / "20260215-010101").mkdir()
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        site = f"http://127.0.0.1:{server.server_port}"
        listed = subprocess.run([sys.executable, SCRIPT, site], capture_output=True, text=True, check=True,
                                env={"no_proxy": "127.0.0.1"})
        server.shutdown()
    assert [(one["package"], one["version"], one["qt"], one["site"].removeprefix(site))
            for one in json.loads(listed.stdout)] == [
        ("qgis-ltr", "3.44.9", 5, "/"), ("qgis-ltr", "3.44.8", 5, "/snapshots/20260201-010101/"),
        ("qgis", "4.0.1", 6, "/"), ("qgis", "4.0.0", 6, "/snapshots/20260301-010101/")]
    assert "20260215" in listed.stderr
