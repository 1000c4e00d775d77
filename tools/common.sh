# What the scripts share; they source it from the project's root. $scratch is removed on exit.
set -eu
root=$PWD
version=$(sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml | head -n 1)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
strict="-Wall -Wextra -Werror"
windows=x86_64-pc-windows-gnu
arm=aarch64-unknown-linux-gnu
release=${CARGO_TARGET_DIR:-$root/target}/release
core=$root/target/core/release

need() { "$root/tools/need" "$@"; }

# The library without codecs, in $core.
build_core() { cargo build --quiet --release --locked --lib --no-default-features --target-dir "$root/target/core"; }

# Puts the project's own Python environment, with these packages, first on the path.
use_python() {
    if [ ! -e "$root/build/python/bin/pip" ]; then
        python3 -c 'import ensurepip' 2>/dev/null || need python3-venv
        python3 -m venv "$root/build/python"
    fi
    PATH=$root/build/python/bin:$PATH
    pip install --quiet --disable-pip-version-check "$@"
}

# Prepares Wine in $scratch/wine, with the one system library that Wine 8 lacks.
use_wine() {
    need wine wine64 gcc-mingw-w64-x86-64-win32
    export WINEPREFIX="$root/build/wine" WINEDEBUG=-all WINEDLLOVERRIDES="mscoree,mshtml="
    mkdir -p "$WINEPREFIX" "$scratch/wine"
    x86_64-w64-mingw32-gcc $strict -shared "$root/tests/platforms/process_prng.c" -ladvapi32 -o "$scratch/wine/bcryptprimitives.dll"
}

# Fails unless two files are equal and not empty.
same() { test -s "$1" && cmp "$1" "$2" && echo "equal: ${1##*/} and ${2##*/}"; }

# Builds a C file against the library without codecs, and runs it.
run_native() {
    build_core
    cc $strict "$1" -I"$root/include" -L"$core" -lseamlight -Wl,-rpath,"$core" -o "$scratch/native"
    "$scratch/native"
}
