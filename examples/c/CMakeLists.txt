function(fdweights_add_c_example name source)
  add_executable(${name} ${source})
  set_target_properties(${name} PROPERTIES C_STANDARD 99 C_EXTENSIONS OFF)
  target_link_libraries(${name} PRIVATE fdweights_shared m)
  add_test(NAME ${name} COMMAND ${name})
endfunction()

fdweights_add_c_example(example_c derivatives.c)
fdweights_add_c_example(example_c_solvers solvers.c)
