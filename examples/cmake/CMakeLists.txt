cmake_minimum_required(VERSION 3.12)
project(cdpp_client LANGUAGES CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CDPP REQUIRED IMPORTED_TARGET cdpp>=1.0)

add_executable(client client.cpp)
target_compile_features(client PRIVATE cxx_std_11)
target_link_libraries(client PRIVATE PkgConfig::CDPP)
