if(NOT FDWEIGHTS_BUILD_EXAMPLES)
  return()
endif()

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/*.md ${PROJECT_SOURCE_DIR}/docs/*.md)
set(docs_program ${CMAKE_CURRENT_BINARY_DIR}/docs_cpp.cpp)
add_custom_command(OUTPUT ${docs_program}
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/extract_cpp.py ${docs_program}
  DEPENDS ${pages} ${CMAKE_CURRENT_LIST_DIR}/extract_cpp.py ${CMAKE_CURRENT_LIST_DIR}/pages.py
  VERBATIM)
fdweights_add_example(docs_cpp ${docs_program})

add_test(NAME docs_excerpts
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/check_excerpts.py)
add_test(NAME docs_links COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/check_links.py)
if(TARGET fdweights_command)
  add_test(NAME docs_commands
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/run_commands.py
      $<TARGET_FILE:fdweights_command>)
endif()
