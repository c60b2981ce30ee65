add_test(NAME fortran_constants
  COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_LIST_DIR}/check_constants.py)

if(TARGET fdweights::fortran)
  add_executable(test_fortran)
  foreach(part checks schemes operators problems module)
    target_sources(test_fortran PRIVATE ${CMAKE_CURRENT_LIST_DIR}/${part}.f90)
  endforeach()
  target_link_libraries(test_fortran PRIVATE fdweights::fortran)
  add_test(NAME fortran COMMAND test_fortran)
  add_test(NAME fortran_stops COMMAND test_fortran stop)
  set_tests_properties(fortran_stops PROPERTIES
    PASS_REGULAR_EXPRESSION "STOP fdweights: order 5 needs at least 6 nodes")
endif()
