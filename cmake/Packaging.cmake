# `cpack -G ZIP` makes the file for QGIS's "Install from ZIP", and `cpack -G DEB` a system package.

# All that a library must share with the QGIS that loads it. plugin/__init__.py forms the same name.
string(REGEX MATCH "^[0-9]+\\.[0-9]+" gdal "${GDAL_VERSION}")
if(NOT gdal)
  message(FATAL_ERROR "Cannot tell GDAL's version from its headers in ${GDAL_INCLUDE_DIRS}.")
endif()
string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
string(REPLACE amd64 x86_64 platform ${platform})
string(REPLACE aarch64 arm64 platform ${platform})
set(ORESTAT_BUILD_NAME qgis${QGIS_VERSION}-qt${QT_MAJOR}-gdal${gdal}-${platform})

# The build folder may still hold a library for an earlier QGIS. Only this build's is packaged.
install(DIRECTORY ${PROJECT_BINARY_DIR}/plugins/orestat DESTINATION . USE_SOURCE_PERMISSIONS
        REGEX "/(__pycache__|libraries|liborestat\\.so|build\\.ini)$" EXCLUDE)
install(PROGRAMS $<TARGET_FILE:orestat> DESTINATION orestat/libraries/${ORESTAT_BUILD_NAME})
install(FILES ${ORESTAT_LICENCES} DESTINATION orestat/libraries/${ORESTAT_BUILD_NAME}/licences)

set(CPACK_PACKAGE_FILE_NAME orestat-${PROJECT_VERSION}-${ORESTAT_BUILD_NAME})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Ore-grade geostatistics for QGIS")
set(CPACK_PACKAGE_DESCRIPTION "Variograms, kriging, simulation and grade-tonnage as Processing algorithms.")
set(CPACK_PACKAGE_CONTACT "OreStat maintainers")
set(CPACK_GENERATOR ZIP)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PackagingByGenerator.cmake)

# The libraries' own packages, which name QGIS's exact version, are found from the binary.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, qgis-providers, python3-qgis, python3-gdal")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${CMAKE_CURRENT_LIST_DIR}/deb/prerm)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
include(CPack)
