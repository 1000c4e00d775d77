# What the scripts share; they source it from the project's root. $scratch is removed on exit.
# Each distinct Rust build has a target folder of its own, so that none undoes another, and scripts may run side by side.
set -eu
root=$PWD
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
oldest_rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
strict="-Wall -Wextra -Werror"

windows=x86_64-pc-windows-gnu
msvc=x86_64-pc-windows-msvc
arm=aarch64-unknown-linux-gnu
mac_arm=aarch64-apple-darwin
mac_intel=x86_64-apple-darwin
mac_universal=universal2-apple-darwin
windows_arm=aarch64-pc-windows-gnullvm
wasm=wasm32-unknown-unknown

# The Linux libraries of the plug-ins and the wheel run from this glibc on.
oldest_glibc=2.28
manylinux=manylinux_2_${oldest_glibc#2.}_$(uname -m)

# The core is the library that plug-ins and bindings carry: no codecs, and faces.
core_features="--no-default-features --features faces"
full_features="--no-default-features --features cli"
# SEAMLIGHT_BUILT names a folder with a library and a program, which then serve in place of this machine's builds.
release=${SEAMLIGHT_BUILT:-${CARGO_TARGET_DIR:-$root/target}/release}
core=${SEAMLIGHT_BUILT:-$root/target/core/release}
bare=${SEAMLIGHT_BUILT:-$root/target/bare/release}
cross=$root/target/cross
cross_core=$root/target/cross-core

need() { "$root/tools/need" "$@"; }

# one_at_a_time NAME COMMAND...: waits, for 25 minutes at most, until no other script runs a command under that name.
one_at_a_time() {
    mkdir -p "$root/build"
    (flock --timeout 1500 9 && shift && "$@" 9>&-) 9>"$root/build/$1.lock"
}

build_native() { [ -n "${SEAMLIGHT_BUILT:-}" ] || (cd "$root" && cargo build --quiet --release --locked "$@"); }

# The library with codecs and the program, in $release.
build_release() { build_native; }

# The core, in $core.
build_core() { build_native --lib $core_features --target-dir "$root/target/core"; }

# The library with no optional feature, in $bare.
build_bare() { build_native --lib --no-default-features --target-dir "$root/target/bare"; }

# build_for TARGET CARGO_FLAGS... With SEAMLIGHT_LINK_ONLY it leaves out optimising, which is most of the work.
build_for() (
    cd "$root"
    [ -z "${SEAMLIGHT_LINK_ONLY:-}" ] || export CARGO_PROFILE_RELEASE_OPT_LEVEL=0
    target=$1
    shift
    tools/cross-cargo "$target" build --quiet --release --locked "$@"
)

# The library with codecs and the program for another target, in $cross/TARGET/release.
build_cross() { build_for "$1" $full_features; }

# The core for another target, in $cross_core/TARGET/release. That for Windows is always optimised, as suites run it.
build_cross_core() (
    [ "$1" != $windows ] || unset SEAMLIGHT_LINK_ONLY
    build_for "$1" --lib $core_features --target-dir "$cross_core"
)

install_conda_rust() {
    prefix=$root/build/rust-$1 packages=rust=$1
    [ ! -e "$prefix/only/cargo" ] || return 0
    for std in $2; do packages="$packages rust-std-$std=$1"; done
    if ! command -v micromamba >/dev/null; then
        echo "micromamba is needed for $packages; or install the same with rustup" >&2
        return 1
    fi
    rm -rf "$prefix"
    micromamba create --yes --prefix "$prefix" --override-channels --channel conda-forge $packages >"$scratch/conda.log" 2>&1 ||
        { cat "$scratch/conda.log" >&2 && return 1; }
    # Its bin folder also holds a C compiler and a linker, which must not hide the system's.
    mkdir "$prefix/only" && ln -s ../bin/rustc ../bin/rustdoc ../bin/cargo "$prefix/only"
}

# use_conda_rust VERSION 'TARGET...': puts conda-forge's Rust, with these targets, first on the path.
use_conda_rust() {
    one_at_a_time "rust-$1" install_conda_rust "$1" "$2"
    PATH=$root/build/rust-$1/only:$PATH
}

# Makes `cargo` the oldest that we support: rustup's if it has that one, and else conda-forge's.
use_oldest_rust() {
    toolchain=$(rustup toolchain list 2>/dev/null | grep -o "^$oldest_rust[.-][^ ]*" | head -n 1)
    if [ -n "$toolchain" ]; then export RUSTUP_TOOLCHAIN="$toolchain"; else use_conda_rust "$oldest_rust" ''; fi
}

# Makes `cargo` one that can build for this target: the usual one if it can, and else conda-forge's,
# in a version for which it has all of our targets.
use_rust_for() {
    [ -d "$(rustc --print sysroot)/lib/rustlib/$1" ] || use_conda_rust 1.94.0 "$arm $mac_arm $mac_intel $msvc $wasm"
}

install_python_packages() {
    if [ ! -e "$root/build/python/bin/pip" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || need python3-venv
        python3 -m venv "$root/build/python"
    fi
    "$root/build/python/bin/pip" install --quiet --disable-pip-version-check "$@"
}

# Puts the project's own Python environment, with these packages, first on the path.
use_python() {
    one_at_a_time python install_python_packages "$@"
    PATH=$root/build/python/bin:$PATH
}

# Zig links for other systems without their SDKs. Its version decides the oldest macOS: here 11.7.
use_zig() { use_python cargo-zigbuild==0.24.1 ziglang==0.13.0.post1; }

# link_for_old_glibc PROCESSOR STATIC_LIBRARY OUT.so: makes a stripped shared library, with no second Rust build.
link_for_old_glibc() {
    use_zig
    echo '{ global: seamlight_*; local: *; };' >"$scratch/exports.map"
    python -m ziglang cc -target "$1-linux-gnu.$oldest_glibc" -O2 -shared -s -o "$3" \
        -Wl,--whole-archive "$2" -Wl,--no-whole-archive -lunwind \
        -Wl,--gc-sections,-z,defs,-soname,"libseamlight.so.${version%%.*}",--version-script,"$scratch/exports.map"
}

# link_for_windows_arm STATIC_LIBRARY OUT.dll
link_for_windows_arm() {
    use_zig
    { echo EXPORTS && declared_functions; } >"$scratch/exports.def"
    # Zig brings the same routines as Rust's compiler_builtins, and they would clash.
    cp "$1" "$scratch/arm.a"
    python -m ziglang ar d "$scratch/arm.a" $(ar t "$1" | grep '^compiler_builtins')
    python -m ziglang cc -target aarch64-windows-gnu -O2 -shared -s -Wl,--gc-sections -o "$scratch/arm.dll" \
        "$scratch/exports.def" "$scratch/arm.a" -lunwind -lws2_32 -luserenv -lntdll
    mv "$scratch/arm.dll" "$2"
}

# Fails unless a library runs with $oldest_glibc.
needs_only_old_glibc() {
    newest=$(readelf --version-info "$1" | grep -oE 'GLIBC_[0-9.]+' | cut -d _ -f 2 | sort -V | tail -n 1)
    echo "${1##*/} needs glibc $newest"
    test -n "$newest" && printf '%s\n' "$newest" $oldest_glibc | sort -V -C && links_only_the_c_runtime "$1"
}

# Prepares Wine in $scratch/wine, with the one system library that Wine 8 lacks.
use_wine() {
    need wine wine64 gcc-mingw-w64-x86-64-win32
    export WINEPREFIX="$root/build/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
    mkdir -p "$WINEPREFIX" "$scratch/wine"
    x86_64-w64-mingw32-gcc $strict -shared "$root/tests/platforms/process_prng.c" -ladvapi32 -o "$scratch/wine/bcryptprimitives.dll"
}

# within SECONDS COMMAND...: stops the command after that time. A host with a dialog open may ignore the first signal.
within() { timeout --verbose --kill-after=10 "$@"; }

# pack_for_this_machine PLUG_IN: makes its package in $scratch, without the libraries for other platforms.
pack_for_this_machine() {
    build_core
    SEAMLIGHT_BUILT=$core DIST=$scratch "$root/packaging/pack" "$1"
}

# Fails unless two files are equal and not empty.
same() { test -s "$1" && cmp "$1" "$2" && echo "equal: ${1##*/} and ${2##*/}"; }

links_only_the_c_runtime() {
    readelf -d "$1" >"$scratch/dynamic-section"
    if grep NEEDED "$scratch/dynamic-section" | grep -vE '\[(libc|libm|libgcc_s|libdl|libpthread|ld-linux.*)\.so'; then return 1; fi
}

declared_functions() {
    grep -oE '^[a-z][^(]*\(' "$root/include/seamlight.h" | grep -oE 'seamlight_[a-z0-9_]+\($' | tr -d '(' | sort -u
}

# run_native FILE ARGUMENTS...: builds a C file against the core, and runs it.
run_native() {
    build_core
    cc $strict "$1" -I"$root/include" -L"$core" -lseamlight -Wl,-rpath,"$core" -o "$scratch/native"
    shift
    "$scratch/native" "$@"
}

# Puts the Python package with the core into $scratch/python, without building a wheel.
stage_python_package() {
    build_core
    mkdir "$scratch/python"
    cp -r "$root/bindings/python/seamlight" "$scratch/python"
    cp "$core/libseamlight.so" "$scratch/python/seamlight"
}
