//! Building and running C programs against the library that Cargo just built.

use std::path::{Path, PathBuf};
use std::process::Command;

use tempfile::TempDir;

pub const STRICT: [&str; 4] = ["-Wall", "-Wextra", "-Werror", "-pedantic"];

pub fn project_path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn shared_library() -> PathBuf {
    std::env::current_exe().unwrap().with_file_name("libseamlight.so")
}

/// Runs a command that must succeed, and returns what it printed.
pub fn succeed(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{command:?} ended with {}\n{stdout}{stderr}", output.status);
    stdout
}

/// A scratch folder that holds the library under its link name and its soname.
pub struct Workshop(TempDir);

impl Workshop {
    pub fn new() -> Self {
        let folder = TempDir::new().unwrap();
        for name in ["libseamlight.so", "libseamlight.so.1"] {
            std::os::unix::fs::symlink(shared_library(), folder.path().join(name)).unwrap();
        }
        Self(folder)
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Compiles a C99 or C++17 file of the project into `output`. The library is linked only if it is used.
    pub fn compile(&self, source: &Path, output: &str, flags: &[&str]) -> PathBuf {
        let is_cpp = source.extension().is_some_and(|extension| extension == "cpp");
        let (compiler, standard) = if is_cpp { ("c++", "-std=c++17") } else { ("cc", "-std=c99") };
        let mut command = Command::new(compiler);
        command.args([standard, "-g", "-pthread"]).args(STRICT).args(flags).arg(source);
        command.args(std::env::var("SEAMLIGHT_C_FLAGS").unwrap_or_default().split_whitespace());
        command.arg("-I").arg(project_path("include")).arg("-L").arg(self.0.path());
        command.args(["-Wl,--as-needed", "-lseamlight", "-ldl", "-lm", "-o"]).arg(self.path(output));
        succeed(&mut command);
        self.path(output)
    }

    /// A command that runs `program` in the folder; under valgrind if `SEAMLIGHT_VALGRIND` is set.
    pub fn command(&self, program: &Path) -> Command {
        let mut command = Command::new(program);
        if std::env::var_os("SEAMLIGHT_VALGRIND").is_some() {
            command = Command::new("valgrind");
            command.args(["--quiet", "--error-exitcode=99", "--leak-check=full"]).arg(program);
        }
        command.current_dir(self.0.path()).env("LD_LIBRARY_PATH", self.0.path());
        command
    }
}
