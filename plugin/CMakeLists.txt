# What QGIS loads. The build leaves a ready plugin folder in plugins/orestat.
set(folder ${PROJECT_BINARY_DIR}/plugins/orestat)

add_library(orestat_provider STATIC provider.cpp installation_check.cpp)
target_compile_definitions(orestat_provider PRIVATE ORESTAT_VERSION="${PROJECT_VERSION}")
target_link_libraries(orestat_provider PUBLIC orestat_processing QGIS::Core)
orestat_optimise_lightly(orestat_provider)

add_library(orestat MODULE entry.cpp)
target_link_libraries(orestat PRIVATE orestat_provider)
orestat_optimise_lightly(orestat)
if(TARGET QGIS::Gui)
  file(GLOB sources CONFIGURE_DEPENDS desktop/*.cpp)
  add_library(orestat_desktop OBJECT ${sources})
  target_link_libraries(orestat_desktop PUBLIC orestat_provider orestat_widgets QGIS::Gui)
  orestat_optimise_lightly(orestat_desktop)
  target_link_libraries(orestat PRIVATE orestat_desktop)
endif()
# The empty expression keeps multi-configuration generators from adding a folder.
set_target_properties(orestat PROPERTIES
  LIBRARY_OUTPUT_DIRECTORY ${folder}/libraries/${ORESTAT_BUILD_NAME}$<0:>)
if(CMAKE_SYSTEM_NAME STREQUAL Linux AND NOT ORESTAT_SANITIZE)
  target_link_options(orestat PRIVATE LINKER:--no-undefined LINKER:--as-needed)
endif()

file(GLOB_RECURSE resources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}
  __init__.py *.svg *.model3 data/*)
foreach(resource ${resources})
  configure_file(${resource} ${folder}/${resource} COPYONLY)
endforeach()
configure_file(${PROJECT_SOURCE_DIR}/metadata.txt ${folder}/metadata.txt COPYONLY)
configure_file(${PROJECT_SOURCE_DIR}/LICENSE ${folder}/LICENSE COPYONLY)

find_package(Qt${QT_MAJOR} REQUIRED COMPONENTS LinguistTools)
add_custom_command(OUTPUT ${folder}/i18n/zh_Hans.qm
  COMMAND ${CMAKE_COMMAND} -E make_directory ${folder}/i18n
  COMMAND Qt${QT_MAJOR}::lconvert -no-untranslated -o ${folder}/i18n/zh_Hans.qm
          ${CMAKE_CURRENT_SOURCE_DIR}/i18n/zh_Hans.po
  DEPENDS i18n/zh_Hans.po)
add_custom_target(orestat_translations DEPENDS ${folder}/i18n/zh_Hans.qm)
add_dependencies(orestat orestat_translations)

add_subdirectory(manual)
