# Finds QGIS's libraries, and the Qt that they were built with.
#
# Sets QGIS_VERSION and QT_MAJOR, and defines QGIS::Core and, if it is installed, QGIS::Gui.
# For a QGIS outside the system's folders, pass -DQGIS_ROOT=<its prefix>.

find_path(QGIS_INCLUDE_DIR qgsconfig.h PATH_SUFFIXES qgis)
find_library(QGIS_CORE_LIBRARY qgis_core)
include(FindPackageHandleStandardArgs)
find_package_handle_standard_args(QGIS REQUIRED_VARS QGIS_CORE_LIBRARY QGIS_INCLUDE_DIR)
get_filename_component(qgis_library_dir ${QGIS_CORE_LIBRARY} DIRECTORY)
find_library(QGIS_GUI_LIBRARY qgis_gui PATHS ${qgis_library_dir} NO_DEFAULT_PATH)

file(STRINGS ${QGIS_INCLUDE_DIR}/qgsconfig.h version_line REGEX "^#define _QGIS_VERSION \"")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" QGIS_VERSION "${version_line}")

if(NOT QT_MAJOR)
  include(${CMAKE_CURRENT_LIST_DIR}/QtOfQgis.cmake)
  qt_of_qgis(QT_MAJOR ${QGIS_CORE_LIBRARY} ${QGIS_VERSION})
endif()
set(qt_modules Core Gui Widgets Xml Network Sql Concurrent Svg)
if(QT_MAJOR EQUAL 6)
  list(APPEND qt_modules Core5Compat)
endif()
find_package(Qt${QT_MAJOR} REQUIRED COMPONENTS ${qt_modules})
find_package(GDAL REQUIRED)
message(STATUS "Building for QGIS ${QGIS_VERSION} with Qt ${Qt${QT_MAJOR}_VERSION}")

list(TRANSFORM qt_modules PREPEND Qt${QT_MAJOR}::)
add_library(QGIS::Core INTERFACE IMPORTED)
target_include_directories(QGIS::Core INTERFACE ${QGIS_INCLUDE_DIR})
target_link_libraries(QGIS::Core INTERFACE ${QGIS_CORE_LIBRARY} ${qt_modules} GDAL::GDAL)

if(QGIS_GUI_LIBRARY)
  add_library(QGIS::Gui INTERFACE IMPORTED)
  target_link_libraries(QGIS::Gui INTERFACE ${QGIS_GUI_LIBRARY} QGIS::Core)
endif()
