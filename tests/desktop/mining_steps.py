"""From samples to dig lines, by the dialogs."""

from desktop.driving import (FOLDER, WINDOW, choose_from_menu, dialog_for, layer_named, new_project,
                             photograph, run_dialog, type_into, value_of, widget_of, zoom_to)
from qgis.PyQt.QtWidgets import QLineEdit


def draw_dig_lines():
    new_project()
    choose_from_menu("Walker Lake")
    estimate = dialog_for("estimateresource", INPUT=layer_named("Walker Lake"), FIELD="V", CELL_SIZE=10,
                          REALISATIONS=16, DENSITY=2.7, GRADE_UNIT=2, CUTOFFS="0,100,300",
                          OUTPUT_DEPOSIT=str(FOLDER / "bench.gpkg"))
    model = run_dialog(estimate)[0]["OUTPUT_DEPOSIT"]
    dialog = dialog_for("mineableshapes", DEPOSIT=model, MIN_WIDTH=20)
    assert not value_of(dialog, "CUTOFFS") and not value_of(dialog, "DENSITY")
    type_into(widget_of(dialog, "CUTOFFS", QLineEdit), "300,600")
    photograph(dialog, "shapes_dialog")
    assert "Grade bins start at 300, 600" in run_dialog(dialog)[1]
    shapes = layer_named("V (shapes)")
    assert [one.value() for one in shapes.renderer().categories()] == ["above 600", "300 to 600", "waste"]
    assert shapes.labelsEnabled()
    zoom_to(shapes)
    photograph(WINDOW, "dig_lines")
