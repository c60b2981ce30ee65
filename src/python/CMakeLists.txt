# The extension module fdweights._core. pyproject.toml adds the Python files in fdweights/.
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
  OUTPUT_VARIABLE nanobind_ROOT OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(_core NOMINSIZE NB_SUPPRESS_WARNINGS ${sources})
set_target_properties(_core PROPERTIES UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(_core PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_compile_definitions(_core PRIVATE FDWEIGHTS_VERSION="${PROJECT_VERSION}")
target_link_libraries(_core PRIVATE fdweights::core)
# Another extension in the same process may hold another version of the library.
target_link_options(_core PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
fdweights_link_openmp(_core)
fdweights_strict_arithmetic(_core)
fdweights_warnings(_core)

nanobind_add_stub(_core_stub MODULE _core OUTPUT _core.pyi
  PYTHON_PATH $<TARGET_FILE_DIR:_core> DEPENDS _core)

if(SKBUILD)
  install(TARGETS _core LIBRARY DESTINATION fdweights)
  install(FILES ${CMAKE_CURRENT_BINARY_DIR}/_core.pyi DESTINATION fdweights)
endif()
