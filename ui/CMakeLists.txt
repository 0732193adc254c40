# Charts and reports, which need no screen, and layer styles.
file(GLOB sources CONFIGURE_DEPENDS *.cpp report/*.cpp)
add_library(orestat_ui STATIC ${sources})
orestat_optimise_lightly(orestat_ui)
target_include_directories(orestat_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(orestat_ui PUBLIC orestat_geostat PRIVATE QGIS::Core)

# The variogram editor. It needs Qt's widgets, but not QGIS's.
file(GLOB sources CONFIGURE_DEPENDS editor/*.cpp)
add_library(orestat_editor STATIC ${sources})
orestat_optimise_lightly(orestat_editor)
target_link_libraries(orestat_editor
  PUBLIC orestat_ui Qt${QT_MAJOR}::Widgets
  PRIVATE orestat_io Qt${QT_MAJOR}::Concurrent)
