# The libraries of the numerics, each as a target orestat::<name>.
#
# QGIS brings GEOS, but neither GLPK nor Highway, so those two are linked statically. Debian has no
# static Highway, and its static GLPK is not position-independent. Both are therefore compiled from
# the sources that scripts/deps unpacks. Without those, the installed libraries are used.

set(ORESTAT_SOURCES /usr/local/src/orestat CACHE PATH "Holds the sources of glpk and highway")

find_package(Threads REQUIRED)
find_package(Eigen3 REQUIRED NO_MODULE)
if(Eigen3_VERSION VERSION_LESS 3.4)
  message(FATAL_ERROR "OreStat needs Eigen 3.4 or later, and found ${Eigen3_VERSION}.")
endif()

function(orestat_found_library name include_dirs libraries)
  add_library(orestat::${name} INTERFACE IMPORTED)
  target_include_directories(orestat::${name} INTERFACE ${include_dirs})
  target_link_libraries(orestat::${name} INTERFACE ${libraries})
endfunction()

# Its licence goes into the package, by way of ORESTAT_LICENCES.
function(orestat_compiled_library name include_dir licence)
  add_library(orestat_${name} STATIC ${ARGN})
  add_library(orestat::${name} ALIAS orestat_${name})
  target_include_directories(orestat_${name} SYSTEM PUBLIC ${include_dir})
  target_compile_options(orestat_${name} PRIVATE -w)
  orestat_optimise_lightly(orestat_${name})
  configure_file(${licence} ${PROJECT_BINARY_DIR}/licences/${name}.txt COPYONLY)
  set(ORESTAT_LICENCES ${ORESTAT_LICENCES} ${PROJECT_BINARY_DIR}/licences/${name}.txt PARENT_SCOPE)
endfunction()

find_path(BOOST_MATH_INCLUDE_DIR boost/math/special_functions/erf.hpp REQUIRED)
find_path(NANOFLANN_INCLUDE_DIR nanoflann.hpp REQUIRED)
find_path(RANDOM123_INCLUDE_DIR Random123/philox.h REQUIRED)
orestat_found_library(headers
  "${BOOST_MATH_INCLUDE_DIR};${NANOFLANN_INCLUDE_DIR};${RANDOM123_INCLUDE_DIR}" Eigen3::Eigen)

find_path(GEOS_INCLUDE_DIR geos_c.h REQUIRED)
find_library(GEOS_LIBRARY geos_c REQUIRED)
orestat_found_library(geos "${GEOS_INCLUDE_DIR}" "${GEOS_LIBRARY}")

set(highway ${ORESTAT_SOURCES}/highway)
if(EXISTS ${highway}/hwy/highway.h)
  # Only the choice of instruction set is compiled; the rest is headers. Not every version has each.
  file(GLOB sources ${highway}/hwy/abort.cc ${highway}/hwy/aligned_allocator.cc
       ${highway}/hwy/per_target.cc ${highway}/hwy/targets.cc)
  orestat_compiled_library(highway ${highway} ${highway}/LICENSE ${sources})
  target_compile_definitions(orestat_highway PUBLIC HWY_STATIC_DEFINE)
else()
  message(NOTICE "${highway} is missing, so the plugin will need the installed Highway.")
  find_package(hwy REQUIRED CONFIG)
  orestat_found_library(highway "" hwy::hwy)
endif()

set(glpk ${ORESTAT_SOURCES}/glpk)
if(EXISTS ${glpk}/src/glpk.h)
  enable_language(C)
  file(GLOB sources ${glpk}/src/*/*.c)
  # Its modelling language and its interior-point solver's orderings are never reached.
  list(FILTER sources EXCLUDE REGEX "/src/(mpl|amd|colamd)/[^/]*$")
  orestat_compiled_library(glpk ${glpk}/src ${glpk}/COPYING ${sources})
  file(GLOB folders LIST_DIRECTORIES true ${glpk}/src/*)
  list(FILTER folders EXCLUDE REGEX "\\.[a-z]+$")
  target_include_directories(orestat_glpk PRIVATE ${folders})
  set_target_properties(orestat_glpk PROPERTIES C_STANDARD 99 C_VISIBILITY_PRESET hidden)
else()
  message(NOTICE "${glpk} is missing, so the plugin will need the installed GLPK.")
  find_path(GLPK_INCLUDE_DIR glpk.h REQUIRED)
  find_library(GLPK_LIBRARY glpk REQUIRED)
  orestat_found_library(glpk "${GLPK_INCLUDE_DIR}" "${GLPK_LIBRARY}")
endif()
