"""Against a real PostGIS server, which the test starts on loopback. Run it with scripts/test-on postgis."""

import os
import shutil
import socket
import subprocess
import tempfile
from pathlib import Path

import pytest
from osgeo import gdal
from qgis.core import (QgsProcessingOutputLayerDefinition, QgsProperty, QgsRemappingSinkDefinition,
                       QgsVectorLayer)

from support import data, layers
from support.session import Log, Refusal, run

PROGRAMS = os.environ.get("ORESTAT_POSTGRES_BIN")
pytestmark = pytest.mark.skipif(not PROGRAMS, reason="scripts/test-on postgis runs these")
XY, Z = data.scattered()
UTM, PASSWORD = "EPSG:32750", "not-for-logs"


class Server:
    def __init__(self, folder):
        self.folder = folder
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            self.port = probe.getsockname()[1]

    def call(self, program, *arguments):
        """PostgreSQL does not run as root."""
        return subprocess.run([f"{PROGRAMS}/{program}", *map(str, arguments)], check=True, text=True,
                              cwd=self.folder, stdout=subprocess.PIPE,
                              user="nobody" if os.getuid() == 0 else None).stdout

    def connection(self, host="127.0.0.1", user="miner", database="postgres"):
        return f"dbname='{database}' host={host} port={self.port} user='{user}' password='{PASSWORD}'"

    def sql(self, text):
        return self.call("psql", "-XAtq", "-v", "ON_ERROR_STOP=1", "-c", text, self.connection()).splitlines()

    def table(self, name, schema='"public".', prefix="postgres://", **more):
        return f'{prefix}{self.connection(**more)} table={schema}"{name}" (geom)'

    def tables(self):
        return self.sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public' "
                        "AND tablename <> 'spatial_ref_sys' ORDER BY 1")

    def rows(self, table):
        return int(self.sql(f'SELECT count(*) FROM "{table}"')[0])


@pytest.fixture(scope="module")
def started():
    with tempfile.TemporaryDirectory() as folder:
        if os.getuid() == 0:
            shutil.chown(folder, "nobody")
        made, cluster = Server(folder), Path(folder) / "cluster"
        made.call("initdb", "-D", cluster, "-U", "miner", "-A", "trust", "-E", "UTF8", "--no-sync")
        made.call("pg_ctl", "-D", cluster, "-l", "log", "-w", "start", "-o",
                  f"-h 127.0.0.1 -p {made.port} -k {folder} -c fsync=off")
        try:
            made.sql("CREATE EXTENSION postgis; CREATE ROLE visitor LOGIN")
            yield made
        finally:
            made.call("pg_ctl", "-D", cluster, "-m", "immediate", "stop")


@pytest.fixture
def server(started):
    """With the 60 samples in the tables samples and blocks, and no other table."""
    for table in started.tables():
        started.sql(f'DROP TABLE "{table}" CASCADE')
    source = layers.save(layers.points(XY, UTM, z=Z), "/vsimem/samples.gpkg")
    for table in ("samples", "blocks"):
        gdal.VectorTranslate("PG:" + started.connection(), source, layerName=table,
                             layerCreationOptions=["GEOMETRY_NAME=geom"])
    return started


def estimate(source, log=None, **more):
    """Makes 25 blocks."""
    return run("idw", log, **{"INPUT": source, "FIELD": "z", "EXTENT": "0,100,0,100", "CELL_SIZE": 20,
                              **more})


@pytest.mark.parametrize("prefix", ["postgres://", "postgis:", "postgres:"])
@pytest.mark.parametrize("name", ["blocks", "New Blocks"])
def test_samples_are_read_and_blocks_are_written(server, prefix, name):
    made = estimate(server.table("samples"), OUTPUT_VECTOR=server.table(name, prefix=prefix))
    wanted = estimate(layers.points(XY, UTM, z=Z), OUTPUT_VECTOR="memory:").table("OUTPUT_VECTOR")
    assert made.table("OUTPUT_VECTOR")["estimate"] == pytest.approx(wanted["estimate"])
    assert made.layer("OUTPUT_VECTOR").crs().authid() == UTM
    assert set(server.tables()) == {"samples", "blocks", name}
    tonnes = run("gradetonnage", INPUT_BLOCKS=made["OUTPUT_VECTOR"], CUTOFFS="0",
                 OUTPUT=server.table("tonnes"))
    assert tonnes.table()["tonnes"] == pytest.approx([10000])


@pytest.mark.parametrize("form", [{}, {"prefix": "postgis:"}, {"schema": ""}, {"host": "localhost"}], ids=str)
def test_the_inputs_table_cannot_be_overwritten(server, form):
    query = QgsVectorLayer(f"{server.connection()} key=fid table=\"(SELECT * FROM samples)\" (geom)", "q",
                           "postgres")
    through_gdal = QgsVectorLayer(f"PG:{server.connection()}|layername=samples")
    for source in (server.table("samples"), query, through_gdal):
        with pytest.raises(Refusal, match="is an input") as refusal:
            estimate(source, OUTPUT_VECTOR=server.table("samples", **form))
        assert PASSWORD not in str(refusal.value)
    assert server.rows("samples") == 60


def test_nor_can_the_table_behind_a_view(server):
    server.sql("CREATE VIEW rich AS SELECT * FROM samples")
    view = QgsVectorLayer(f'{server.connection()} key=fid table="public"."rich" (geom)', "v", "postgres")
    log = Log()
    with pytest.raises(Refusal, match="other objects depend on it"):
        estimate(view, log, OUTPUT_VECTOR=server.table("samples"))
    assert not log.steps and server.rows("rich") == 60


def test_a_cancel_leaves_the_earlier_table_and_no_draft(server):
    with pytest.raises(Refusal, match="Cancelled"):
        estimate(server.table("samples"), Log(lambda log, done: done > 50 and log.cancel()), CELL_SIZE=1,
                 OUTPUT_VECTOR=server.table("blocks"))
    assert server.tables() == ["blocks", "samples"] and server.rows("blocks") == 60


def test_columns_that_the_server_reserves_or_would_make_a_key(server, tmp_path):
    (tmp_path / "lab.csv").write_text("x,y,id,geom,xmin\n0,0,A,1.5,2.5\n10,0,A,1.5,2.5\n")
    table = run("importsamples", INPUT=tmp_path / "lab.csv", CRS=UTM, OUTPUT=server.table("blocks")).table()
    assert [list(table[name]) for name in ("id", "geom_in", "xmin_in")] == [["A"] * 2, [1.5] * 2, [2.5] * 2]


def test_a_section_stays_without_a_crs(server):
    made = estimate(layers.points(XY, z=Z), OUTPUT_VECTOR=server.table("blocks"))
    assert server.rows("blocks") == 25 and not made.layer("OUTPUT_VECTOR").crs().isValid()


@pytest.mark.parametrize("form", [{"user": "visitor"}, {"database": "missing"}, {"schema": '"missing".'}],
                         ids=str)
def test_a_table_that_cannot_be_written_is_refused_at_the_start(server, form):
    log = Log()
    with pytest.raises(Refusal, match="Could not write the table") as refusal:
        estimate(layers.points(XY, UTM, z=Z), log, OUTPUT_VECTOR=server.table("blocks", **form))
    assert not log.steps and PASSWORD not in str(refusal.value) and server.rows("blocks") == 60


def test_a_report_holds_no_password(server, tmp_path):
    made = estimate(server.table("samples"), OUTPUT_VECTOR=server.table("blocks"),
                    OUTPUT_REPORT=tmp_path / "a.html")
    assert PASSWORD not in made.page() + made.log


def test_rows_are_appended_all_or_none(server):
    mapping, output = QgsRemappingSinkDefinition(), QgsProcessingOutputLayerDefinition(server.table("blocks"))
    mapping.setFieldMap({"z": QgsProperty.fromField("observed")})
    output.setRemappingDefinition(mapping)
    estimate(server.table("samples"), OUTPUT_VALIDATION=output)
    server.sql(f"ALTER TABLE blocks ADD CHECK (z < {Z.max()}) NOT VALID")
    with pytest.raises(Refusal, match="Could not add rows"):
        estimate(server.table("samples"), OUTPUT_VALIDATION=output)
    assert server.rows("blocks") == 120


def test_a_replaced_table_keeps_its_grants_and_indexes_or_says_so(server):
    job = {"source": layers.points(XY, UTM, z=Z), "OUTPUT_VECTOR": server.table("it's")}
    assert "lacks" not in estimate(**job).warnings
    server.sql("""GRANT SELECT ON "it's" TO visitor; CREATE INDEX by_grade ON "it's" (estimate);
               ALTER TABLE "it's" ADD note text CONSTRAINT short CHECK (length(note) < 9);
               CREATE INDEX by_note ON "it's" (note)""")
    may_read = """SELECT has_table_privilege('visitor', '"it''s"', 'SELECT')"""
    assert "replaces: INDEX by_note; CONSTRAINT short." in estimate(**job).warnings
    assert server.sql(may_read) == ["t"]
    assert server.sql("SELECT tablename FROM pg_indexes WHERE indexname = 'by_grade'") == ["it's"]
    server.sql("""ALTER TABLE "it's" ENABLE ROW LEVEL SECURITY""")
    assert "GRANT SELECT TO visitor" in estimate(**job).warnings and server.sql(may_read) == ["f"]
