# A program for each target in TARGETS, and the versions that must and must not be found.
cmake_minimum_required(VERSION 3.19)
project(host LANGUAGES C)

foreach(version IN ITEMS 99 1.0...<1.1 "1.0;EXACT")
  find_package(cdpp ${version} QUIET)
  if(cdpp_FOUND)
    message(FATAL_ERROR "cdpp ${cdpp_VERSION} was taken for ${version}")
  endif()
endforeach()
find_package(cdpp REQUIRED)
find_package(cdpp ${cdpp_VERSION} EXACT REQUIRED)
find_package(cdpp 1.0...<99 REQUIRED)

if("PkgConfig::cdpp" IN_LIST TARGETS)
  find_package(PkgConfig REQUIRED)
  pkg_check_modules(cdpp REQUIRED IMPORTED_TARGET cdpp>=1.0)
endif()

foreach(target IN LISTS TARGETS)
  string(MAKE_C_IDENTIFIER "with_${target}" program)
  add_executable(${program} ../../../examples/simple.c)
  target_link_libraries(${program} PRIVATE ${target})
endforeach()
