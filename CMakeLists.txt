cmake_minimum_required(VERSION 3.18...4.0)
project(molgen LANGUAGES CXX)

set(MOLGEN_SANITIZE "" CACHE STRING "Sanitizers to build with: address,undefined or thread")

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS molgen/kernel/*.cpp)
file(GLOB bindings molgen/kernel/binding/*.cpp)
list(REMOVE_ITEM sources ${bindings})

# The bindings are optimised for size, which is far quicker to compile.
add_library(loops OBJECT ${sources})
nanobind_add_module(_kernel NOSTRIP $<TARGET_OBJECTS:loops> ${bindings})
target_link_libraries(_kernel PRIVATE Threads::Threads)
set_target_properties(loops PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The stages are many small functions, and GCC's default budget runs out before it reaches them.
  target_compile_options(loops PRIVATE --param=inline-unit-growth=300)
endif()

# Each folder is compiled as one unit, since much of the time goes on the library's headers.
set_target_properties(loops _kernel PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
foreach(source ${sources} ${bindings})
  get_filename_component(folder ${source} DIRECTORY)
  get_filename_component(folder ${folder} NAME)
  set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
endforeach()

# Without fused multiply-add, every machine computes the same estimates and so the same parts.
set(options -Wall -Wextra -ffp-contract=off -fno-math-errno)
if(MOLGEN_SANITIZE)
  set(sanitizers -fsanitize=${MOLGEN_SANITIZE} -fno-sanitize-recover=all)
  list(APPEND options ${sanitizers} -Og -g1 -D_GLIBCXX_ASSERTIONS -UNDEBUG)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()
target_compile_options(loops PRIVATE ${options})
target_compile_options(_kernel PRIVATE ${options})

install(TARGETS _kernel LIBRARY DESTINATION molgen)
