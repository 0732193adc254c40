# The C++ tests. scripts/test builds and runs them; a plain build leaves them out.
if(CMAKE_CROSSCOMPILING)
  add_subdirectory(/usr/src/googletest googletest EXCLUDE_FROM_ALL)
else()
  find_package(GTest REQUIRED)
endif()

function(orestat_test name)
  add_executable(${name} EXCLUDE_FROM_ALL ${ARGN})
  target_link_libraries(${name} PRIVATE GTest::gmock)
  target_compile_definitions(${name} PRIVATE ORESTAT_SOURCE="${PROJECT_SOURCE_DIR}")
  orestat_optimise_lightly(${name})
  add_test(NAME ${name} COMMAND ${name} --gtest_brief=1)
  set_tests_properties(${name} PROPERTIES ENVIRONMENT QT_QPA_PLATFORM=offscreen)
  add_dependencies(orestat_tests ${name})
endfunction()

add_custom_target(orestat_tests)

file(GLOB sources CONFIGURE_DEPENDS geostat/*.cpp system/*.cpp)
orestat_test(unit_tests ${sources})
target_link_libraries(unit_tests PRIVATE orestat_geostat orestat_system GTest::gtest_main orestat::glpk)
if(NOT ORESTAT_PLUGIN)
  return()
endif()
file(GLOB sources CONFIGURE_DEPENDS io/*.cpp)
target_sources(unit_tests PRIVATE ${sources})
target_link_libraries(unit_tests PRIVATE orestat_io)

# Through QGIS's registry and Qt's widgets without Python, so that they also run on Qt6.
orestat_test(qgis_tests plugin/registry_test.cpp ui/editor_test.cpp)
target_link_libraries(qgis_tests PRIVATE orestat_provider orestat_widgets)

if(TARGET orestat_desktop)
  find_package(Qt${QT_MAJOR} REQUIRED COMPONENTS Test)
  orestat_test(widget_tests ui/widget_test.cpp)
  target_link_libraries(widget_tests PRIVATE orestat_desktop Qt${QT_MAJOR}::Test)
endif()
