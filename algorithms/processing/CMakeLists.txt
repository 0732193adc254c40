# One thin adapter for each Processing algorithm, and what they share.
orestat_library(orestat_processing)
orestat_optimise_lightly(orestat_processing)
target_compile_definitions(orestat_processing PRIVATE ORESTAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(orestat_processing PUBLIC orestat_io orestat_ui PRIVATE QGIS::Core)
