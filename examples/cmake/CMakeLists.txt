cmake_minimum_required(VERSION 3.12)
project(cdpp_client LANGUAGES CXX)

find_package(cdpp 1.1 REQUIRED)

add_executable(client client.cpp)
target_compile_features(client PRIVATE cxx_std_11)
target_link_libraries(client PRIVATE cdpp::cdpp)
