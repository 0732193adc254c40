# One thin adapter for each Processing algorithm, and what they share.
orestat_library(orestat_processing)
orestat_optimise_lightly(orestat_processing)
set_source_files_properties(framework/provenance.cpp resources/estimate_resource.cpp
                            PROPERTIES COMPILE_DEFINITIONS ORESTAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(orestat_processing PUBLIC orestat_io orestat_ui PRIVATE QGIS::Core)
