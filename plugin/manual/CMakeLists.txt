# The manual as HTML, in the plugin's folder, so that Help works without a network.
find_program(PANDOC pandoc)
if(NOT PANDOC)
  message(WARNING "pandoc 2.17 or later was not found, so the plugin will have no manual.")
  return()
endif()

file(GLOB_RECURSE pages CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR} ${PROJECT_SOURCE_DIR}/docs/*.md)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/docs/*)
set(manual ${folder}/manual)
set(folders ${pages})
list(TRANSFORM folders REPLACE "/[^/]*$" "")
list(REMOVE_DUPLICATES folders)
list(TRANSFORM folders PREPEND ${manual}/)
list(TRANSFORM pages PREPEND --metadata=page:)

add_custom_command(OUTPUT ${manual}/index.html
  COMMAND ${CMAKE_COMMAND} -E rm -rf ${manual}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${folders} ${manual}/docs/algorithms
  COMMAND ${CMAKE_COMMAND} -E copy_directory docs/images ${manual}/docs/images
  COMMAND ${CMAKE_COMMAND} -E copy ${CMAKE_CURRENT_SOURCE_DIR}/manual.css ${manual}
  COMMAND ${PANDOC} --from=gfm --to=plain --output=${CMAKE_CURRENT_BINARY_DIR}/unused.txt
          --fail-if-warnings --lua-filter=${CMAKE_CURRENT_SOURCE_DIR}/pages.lua
          --metadata=folder:${manual} ${pages} README.md
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  DEPENDS ${sources} ${PROJECT_SOURCE_DIR}/README.md pages.lua manual.css
  COMMENT "Writing the manual"
  VERBATIM)
add_custom_target(orestat_manual DEPENDS ${manual}/index.html)
add_dependencies(orestat orestat_manual)
