cmake_minimum_required(VERSION 3.18...4.0)
project(molgen LANGUAGES CXX)

set(MOLGEN_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS molgen/kernel/*.cpp)
# The longest compilation goes first, so that the others can run beside it.
list(PREPEND sources ${PROJECT_SOURCE_DIR}/molgen/kernel/running/run.cpp)
list(REMOVE_DUPLICATES sources)
nanobind_add_module(_kernel NOMINSIZE NOSTRIP ${sources})
target_link_libraries(_kernel PRIVATE Threads::Threads)
# Without fused multiply-add, every machine computes the same estimates and so the same parts.
target_compile_options(_kernel PRIVATE -Wall -Wextra -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The stages are many small functions, and GCC's default budget runs out before it reaches them.
  target_compile_options(_kernel PRIVATE --param=inline-unit-growth=300)
endif()

# Parsing these again for each file would be a third of the build.
target_precompile_headers(_kernel PRIVATE
  <algorithm> <array> <chrono> <cmath> <deque> <functional> <map> <memory> <numeric> <optional>
  <span> <string> <thread> <unordered_map> <vector>)

if(MOLGEN_SANITIZE)
  set(sanitizers -fsanitize=${MOLGEN_SANITIZE} -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
else()
  # No loop in the bindings is worth the time of -O3.
  file(GLOB bindings molgen/kernel/binding/*.cpp)
  set_source_files_properties(${bindings} PROPERTIES COMPILE_OPTIONS -O1)
endif()

install(TARGETS _kernel LIBRARY DESTINATION molgen)
