cmake_minimum_required(VERSION 3.18...4.0)
project(molgen LANGUAGES CXX)

option(MOLGEN_SANITIZE "Build with AddressSanitizer, UBSan and checked containers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)
find_package(Threads REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS molgen/kernel/*.cpp)
nanobind_add_module(_kernel NOMINSIZE NOSTRIP ${sources})
target_link_libraries(_kernel PRIVATE Threads::Threads)
# Without fused multiply-add, every machine computes the same estimates and so the same parts.
target_compile_options(_kernel PRIVATE -Wall -Wextra -ffp-contract=off)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The stages are many small functions, and GCC's default budget runs out before it reaches them.
  target_compile_options(_kernel PRIVATE --param=inline-unit-growth=300)
endif()

if(MOLGEN_SANITIZE)
  set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_options(_kernel PRIVATE ${sanitizers} -O1 -g1 -D_GLIBCXX_ASSERTIONS)
  target_link_options(_kernel PRIVATE ${sanitizers})
endif()

install(TARGETS _kernel LIBRARY DESTINATION molgen)
