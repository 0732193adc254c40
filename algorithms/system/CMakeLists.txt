# Where operating systems differ. No Qt and no QGIS, so that it can be tested under Wine.
orestat_library(orestat_system)
orestat_optimise_lightly(orestat_system)
