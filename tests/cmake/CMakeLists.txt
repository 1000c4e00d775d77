# A project that takes Seamlight in: from the git URL in FETCH, from the folder in SUBDIRECTORY, or as installed.
cmake_minimum_required(VERSION 3.16)
project(host C CXX)

if(FETCH)
    include(FetchContent)
    FetchContent_Declare(seamlight GIT_REPOSITORY "${FETCH}" GIT_TAG "${COMMIT}")
    FetchContent_MakeAvailable(seamlight)
elseif(SUBDIRECTORY)
    add_subdirectory("${SUBDIRECTORY}" seamlight)
else()
    find_package(seamlight 1.1 REQUIRED)
endif()

foreach(library seamlight static)
    foreach(source minimal.c pixels.c)
        get_filename_component(name ${source} NAME_WE)
        add_executable(${name}-${library} ../../c_examples/${source})
        target_link_libraries(${name}-${library} PRIVATE seamlight::${library})
    endforeach()
endforeach()

# A plug-in in C++ with the library inside it.
add_library(plugin MODULE ../../c_examples/thumbnail.cpp)
target_compile_features(plugin PRIVATE cxx_std_17)
target_link_libraries(plugin PRIVATE seamlight::static)
