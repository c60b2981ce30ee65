enable_language(CXX)

# Here the targets must still ask for C++20.
file(CONFIGURE OUTPUT standard.cpp CONTENT "static_assert(__cplusplus >= 202002L);\n")
add_library(part OBJECT ${CMAKE_CURRENT_BINARY_DIR}/standard.cpp)
target_link_libraries(part PRIVATE fdweights::core)
