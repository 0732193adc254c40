# Layers, tables and rasters, in and out.
orestat_library(orestat_io)
orestat_optimise_lightly(orestat_io)
target_link_libraries(orestat_io PUBLIC orestat_geostat orestat_system PRIVATE QGIS::Core GDAL::GDAL)
