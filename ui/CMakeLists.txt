# Charts and reports, which need no screen, and layer styles.
file(GLOB sources CONFIGURE_DEPENDS *.cpp report/*.cpp)
add_library(orestat_ui STATIC ${sources})
orestat_optimise_lightly(orestat_ui)
target_include_directories(orestat_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(orestat_ui PUBLIC orestat_geostat PRIVATE QGIS::Core)
