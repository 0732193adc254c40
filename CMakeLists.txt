cmake_minimum_required(VERSION 3.22)

file(STRINGS metadata.txt version_line REGEX "^version=")
string(REPLACE "version=" "" version "${version_line}")
project(orestat VERSION ${version} LANGUAGES CXX)

option(ORESTAT_WERROR "Treat warnings as errors" OFF)
option(ORESTAT_TESTS "Build the C++ tests" ON)
set(ORESTAT_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

list(APPEND CMAKE_MODULE_PATH ${PROJECT_SOURCE_DIR}/cmake)
include(CompilerSettings)

find_package(QGIS REQUIRED)

add_subdirectory(algorithms/geostat)
add_subdirectory(algorithms/io)
add_subdirectory(ui)
add_subdirectory(algorithms/processing)
add_subdirectory(plugin)
include(Packaging)

if(ORESTAT_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
