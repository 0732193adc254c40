# Charts and reports, which need no screen, and layer styles.
file(GLOB sources CONFIGURE_DEPENDS *.cpp report/*.cpp)
add_library(orestat_ui STATIC ${sources})
orestat_optimise_lightly(orestat_ui)
target_include_directories(orestat_ui PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(orestat_ui PUBLIC orestat_geostat PRIVATE QGIS::Core)

# The variogram editor and the views of a result. They need Qt's widgets, but not QGIS's.
file(GLOB sources CONFIGURE_DEPENDS editor/*.cpp results/*.cpp widgets/*.cpp)
add_library(orestat_widgets STATIC ${sources})
orestat_optimise_lightly(orestat_widgets)
target_link_libraries(orestat_widgets
  PUBLIC orestat_ui Qt${QT_MAJOR}::Widgets
  PRIVATE orestat_io Qt${QT_MAJOR}::Concurrent)
