# The numerics. No Qt and no QGIS.
find_package(Threads REQUIRED)
find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(hwy REQUIRED CONFIG)
find_path(BOOST_MATH_INCLUDE_DIR boost/math/special_functions/erf.hpp REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
find_library(GLPK_LIBRARY glpk REQUIRED)
find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)

orestat_library(orestat_geostat)
target_include_directories(orestat_geostat SYSTEM PRIVATE
  ${BOOST_MATH_INCLUDE_DIR} ${NANOFLANN_INCLUDE_DIR} ${RANDOM123_INCLUDE_DIR} ${GLPK_INCLUDE_DIR}
  ${GEOS_INCLUDE_DIR})
target_link_libraries(orestat_geostat
  PUBLIC Threads::Threads
  PRIVATE Eigen3::Eigen hwy::hwy ${GLPK_LIBRARY} ${GEOS_LIBRARY})
if(NOT MSVC)
  # Its matrices are tiny, and Eigen's templates take a minute to optimise fully.
  set_source_files_properties(base/matrix.cpp PROPERTIES COMPILE_OPTIONS $<$<CONFIG:Release>:-O1>)
endif()
# Newer versions of Highway would leave out the plain target, which the tests compare the others with.
target_compile_definitions(orestat_geostat PRIVATE HWY_COMPILE_ALL_ATTAINABLE)
