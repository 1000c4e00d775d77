# Has Cargo build Seamlight, for FetchContent, add_subdirectory or `cmake --install`. See docs/building.md.
# The results are laid out as an installed tree, whose package file then gives seamlight::seamlight and
# seamlight::static, so that they mean the same here as after find_package().
cmake_minimum_required(VERSION 3.16...3.31)

file(STRINGS Cargo.toml version_line REGEX "^version = " LIMIT_COUNT 1)
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" VERSION "${version_line}")
project(seamlight VERSION ${VERSION} LANGUAGES C)
set(MAJOR ${PROJECT_VERSION_MAJOR})
string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${PROJECT_SOURCE_DIR}" is_top_level)

option(SEAMLIGHT_CODECS "Read and write image files" ON)
option(SEAMLIGHT_FACES "Find faces with a model that the caller supplies" ON)
option(SEAMLIGHT_PROGRAM "Build the seamlight program too, if codecs and faces are on" ${is_top_level})
option(SEAMLIGHT_INSTALL "Add Seamlight's files to those that are installed" ${is_top_level})
set(SEAMLIGHT_RUST_TARGET "" CACHE STRING "Rust's name of the platform; empty to go by the C compiler's")
set(SEAMLIGHT_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Cargo's working folder, which build trees may share")

find_program(SEAMLIGHT_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" PATHS "$ENV{HOME}/.cargo/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT SEAMLIGHT_CARGO)
    message(FATAL_ERROR "Seamlight is built by Rust's cargo, which was not found. Install Rust, or set SEAMLIGHT_CARGO.")
endif()

include(packaging/rust-target.cmake)
seamlight_rust_target(target)

# Make's job server does not reach Cargo, which would warn of that.
set(environment --unset=MAKEFLAGS --unset=MFLAGS)
# Always optimised: in a debug build of the host, unoptimised pixel loops would be many times as slow.
set(arguments build --release --locked --target-dir "${SEAMLIGHT_TARGET_DIR}")
if(target)
    list(APPEND arguments --target ${target})
endif()
if(seamlight_is_musl)
    # Rust links musl statically by default, and then makes no shared library.
    list(APPEND environment "RUSTFLAGS=$ENV{RUSTFLAGS} -Ctarget-feature=-crt-static")
endif()
if(target AND (CMAKE_CROSSCOMPILING OR seamlight_is_musl) AND NOT MSVC)
    string(MAKE_C_IDENTIFIER "${target}" name)
    string(TOUPPER "${name}" capitals)
    list(APPEND environment "CARGO_TARGET_${capitals}_LINKER=${CMAKE_C_COMPILER}" "CC_${name}=${CMAKE_C_COMPILER}"
        "AR_${name}=${CMAKE_AR}")
endif()
if(APPLE AND CMAKE_OSX_DEPLOYMENT_TARGET)
    list(APPEND environment "MACOSX_DEPLOYMENT_TARGET=${CMAKE_OSX_DEPLOYMENT_TARGET}")
endif()

# Pairs of a file that Cargo makes, and its place in the tree.
if(WIN32 AND MSVC)
    set(files seamlight.dll bin/seamlight.dll seamlight.dll.lib lib/seamlight.dll.lib seamlight.lib lib/seamlight.lib)
elseif(WIN32)
    set(files seamlight.dll bin/seamlight.dll libseamlight.dll.a lib/libseamlight.dll.a libseamlight.a lib/libseamlight.a)
elseif(APPLE)
    set(link_name libseamlight.dylib)
    set(soname libseamlight.${MAJOR}.dylib)
else()
    set(link_name libseamlight.so)
    set(soname libseamlight.so.${MAJOR})
endif()
if(NOT WIN32)
    set(files ${link_name} lib/${soname} libseamlight.a lib/libseamlight.a)
endif()

if(SEAMLIGHT_PROGRAM AND SEAMLIGHT_CODECS AND SEAMLIGHT_FACES)
    list(APPEND files seamlight${CMAKE_EXECUTABLE_SUFFIX} bin/seamlight${CMAKE_EXECUTABLE_SUFFIX})
else()
    list(APPEND arguments --lib --no-default-features)
    if(SEAMLIGHT_CODECS)
        list(APPEND arguments --features files)
    endif()
    if(SEAMLIGHT_FACES)
        list(APPEND arguments --features faces)
    endif()
endif()

set(tree "${PROJECT_BINARY_DIR}/tree")
set(copies)
set(products)
while(files)
    list(POP_FRONT files made place)
    list(APPEND copies COMMAND "${CMAKE_COMMAND}" -E copy_if_different
        "${SEAMLIGHT_TARGET_DIR}/${target}/release/${made}" "${tree}/${place}")
    list(APPEND products "${tree}/${place}")
endwhile()

# Cargo runs in every build, as only it knows what is out of date. Copies change only if the libraries do.
if(SEAMLIGHT_INSTALL OR is_top_level)
    set(in_default_build ALL)
else()
    set(in_default_build)
endif()
add_custom_target(seamlight_cargo ${in_default_build}
    COMMAND "${CMAKE_COMMAND}" -E env ${environment} "${SEAMLIGHT_CARGO}" ${arguments}
    ${copies}
    BYPRODUCTS ${products}
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
    COMMENT "Building Seamlight with Cargo"
    USES_TERMINAL VERBATIM)

function(write_package_files folder LIB_TO_INCLUDE)
    foreach(name seamlight-config.cmake seamlight-config-version.cmake)
        configure_file(packaging/${name}.in "${folder}/${name}" @ONLY)
    endforeach()
endfunction()

foreach(header seamlight.h seamlight.hpp)
    configure_file(include/${header} "${tree}/include/${header}" COPYONLY)
endforeach()
write_package_files("${tree}/lib/cmake/seamlight" ../include)
set(_seamlight_scope GLOBAL)
include("${tree}/lib/cmake/seamlight/seamlight-config.cmake")
add_dependencies(seamlight::seamlight seamlight_cargo)
add_dependencies(seamlight::static seamlight_cargo)

if(SEAMLIGHT_INSTALL)
    include(GNUInstallDirs)
    foreach(product IN LISTS products)
        if(product MATCHES "/bin/[^/]*$")
            install(PROGRAMS "${product}" DESTINATION "${CMAKE_INSTALL_BINDIR}")
        else()
            install(FILES "${product}" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
        endif()
    endforeach()
    install(DIRECTORY "${tree}/include/" DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}")

    set(package "${PROJECT_BINARY_DIR}/package")
    file(RELATIVE_PATH lib_to_include "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
    write_package_files("${package}/cmake/seamlight" "${lib_to_include}")
    # Relative to the file itself, as `cmake --install --prefix` chooses the prefix after this is written.
    file(RELATIVE_PATH lib_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_PREFIX}")
    set(LIBDIR "\${pcfiledir}/..")
    set(PREFIX "${LIBDIR}/${lib_to_prefix}")
    configure_file(packaging/seamlight.pc.in "${package}/pkgconfig/seamlight.pc" @ONLY)
    if(NOT WIN32)
        file(CREATE_LINK ${soname} "${package}/${link_name}" SYMBOLIC)
    endif()
    install(DIRECTORY "${package}/" DESTINATION "${CMAKE_INSTALL_LIBDIR}")
endif()
