# Builds the examples against an installed Seamlight.
cmake_minimum_required(VERSION 3.16)
project(seamlight_examples C CXX)
find_package(seamlight 1 REQUIRED)

option(LINK_STATIC "Link the static library" OFF)
if(LINK_STATIC)
    set(library seamlight::static)
else()
    set(library seamlight::seamlight)
endif()

foreach(source minimal.c masks.c pixels.c thumbnail.cpp)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE ${library})
endforeach()
target_compile_features(thumbnail PRIVATE cxx_std_17)

add_library(filter_shim MODULE filter_shim.c)
set_target_properties(filter_shim PROPERTIES PREFIX "")
target_link_libraries(filter_shim PRIVATE ${library})
add_executable(plugin_host plugin_host.c)
target_link_libraries(plugin_host PRIVATE ${CMAKE_DL_LIBS})
