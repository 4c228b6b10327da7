# A user's project, which the test of `make install` builds from copies of the examples.
cmake_minimum_required(VERSION 3.14)
project(user LANGUAGES CXX)
find_package(mfpt 0.1 REQUIRED)
add_executable(ruin ruin.cpp)
target_compile_features(ruin PRIVATE cxx_std_17)
target_link_libraries(ruin PRIVATE mfpt::mfpt)
