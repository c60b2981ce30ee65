include(CheckCXXCompilerFlag)

# Only the baselines are built for this CPU; the library keeps its portable flags.
file(GLOB baselines CONFIGURE_DEPENDS *baselines.cpp)
add_library(bench_baselines STATIC ${baselines})
target_compile_features(bench_baselines PUBLIC cxx_std_20)
check_cxx_compiler_flag(-mprefer-vector-width=512 FDWEIGHTS_HAS_VECTOR_WIDTH)
target_compile_options(bench_baselines PRIVATE -O3 -march=native -fno-trapping-math
  $<$<BOOL:${FDWEIGHTS_HAS_VECTOR_WIDTH}>:-mprefer-vector-width=512>)

file(GLOB benchmarks CONFIGURE_DEPENDS *.cpp)
list(REMOVE_ITEM benchmarks ${baselines})
add_custom_target(benchmarks)
foreach(source ${benchmarks})
  cmake_path(GET source STEM name)
  add_executable(bench_${name} ${source})
  target_link_libraries(bench_${name}
    PRIVATE fdweights::fdweights bench_baselines fmt::fmt hwy::hwy OpenMP::OpenMP_CXX)
  add_dependencies(benchmarks bench_${name})
endforeach()

add_library(peers_bridge MODULE peers/bridge.cpp)
set_target_properties(bench_baselines PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_link_libraries(peers_bridge PRIVATE fdweights::fdweights bench_baselines)
add_dependencies(benchmarks peers_bridge)

# Some benchmarks time the command.
if(TARGET fdweights_command)
  add_dependencies(benchmarks fdweights_command)
endif()
