# `cpack -G ZIP` makes the file for QGIS's "Install from ZIP", and `cpack -G DEB` a system package.

install(DIRECTORY ${PROJECT_BINARY_DIR}/plugins/orestat DESTINATION .
        USE_SOURCE_PERMISSIONS PATTERN __pycache__ EXCLUDE)

string(TOLOWER "${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR}" platform)
set(CPACK_PACKAGE_FILE_NAME orestat-${PROJECT_VERSION}-qgis${QGIS_VERSION}-qt${QT_MAJOR}-${platform})
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "Ore-grade geostatistics for QGIS")
set(CPACK_PACKAGE_DESCRIPTION "Variograms, kriging, simulation and grade-tonnage as Processing algorithms.")
set(CPACK_PACKAGE_CONTACT "OreStat maintainers")
set(CPACK_GENERATOR ZIP)
set(CPACK_SOURCE_GENERATOR "")
set(CPACK_INCLUDE_TOPLEVEL_DIRECTORY OFF)
set(CPACK_PROJECT_CONFIG_FILE ${CMAKE_CURRENT_LIST_DIR}/PackagingByGenerator.cmake)

# The libraries' own packages, which name QGIS's exact version, are found from the binary.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "qgis, qgis-providers, python3-qgis")
set(CPACK_DEBIAN_PACKAGE_SECTION science)
include(CPack)
