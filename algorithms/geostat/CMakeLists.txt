# The numerics. No Qt and no QGIS.
orestat_library(orestat_geostat)
# Highway and GLPK come first, so that their own headers hide any other version's.
target_link_libraries(orestat_geostat
  PUBLIC Threads::Threads
  PRIVATE orestat::highway orestat::glpk orestat::headers orestat::geos)
if(NOT MSVC)
  # Its matrices are tiny, and Eigen's templates take a minute to optimise fully.
  set_source_files_properties(base/matrix.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()
# Newer versions of Highway would leave out the plain target, which the tests compare the others with.
target_compile_definitions(orestat_geostat PRIVATE HWY_COMPILE_ALL_ATTAINABLE)
