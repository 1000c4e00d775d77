//! Running the program, and other tools, in a scratch folder.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use seamlight::files::{Picture, ReadOptions, WriteOptions};
use seamlight::{Context, Image};

pub fn read_picture(path: &Path) -> Picture {
    Picture::read(&mut Context::new(), path, &ReadOptions::default()).unwrap()
}

pub fn read_image(path: &Path) -> Image {
    read_picture(path).frames()[0].clone()
}

/// The files of a folder, in order of name.
pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut files: Vec<_> = folder.read_dir().unwrap().map(|entry| entry.unwrap().path()).collect();
    files.sort();
    files
}

pub struct Desk(tempfile::TempDir);

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn put(&self, name: impl AsRef<Path>, image: &Image) {
        self.put_at_quality(name, image, WriteOptions::default().quality);
    }

    pub fn put_at_quality(&self, name: impl AsRef<Path>, image: &Image, quality: u8) {
        let (path, settings) =
            (self.path(name), crate::common::options(|o: &mut WriteOptions| o.quality = quality));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        Picture::from_image(&mut Context::new(), image.view())
            .unwrap()
            .write(&mut Context::new(), &path, None, &settings)
            .unwrap();
    }

    /// Copies files of tests/inputs, as new files that may be written.
    pub fn copy_inputs(&self, names: &[&str]) {
        for name in names {
            let input = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/inputs").join(name);
            std::fs::write(self.path(name), std::fs::read(input).unwrap()).unwrap();
        }
    }

    /// Makes a file or folder from elsewhere appear under a plain name.
    pub fn link(&self, name: &str, target: &Path) {
        let _ = std::fs::remove_file(self.path(name));
        std::os::unix::fs::symlink(target, self.path(name)).unwrap();
    }

    pub fn image(&self, name: impl AsRef<Path>) -> Image {
        read_image(&self.path(name))
    }

    pub fn size(&self, name: impl AsRef<Path>) -> (usize, usize) {
        let image = self.image(name);
        (image.width(), image.height())
    }

    pub fn bytes(&self, name: impl AsRef<Path>) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        command.current_dir(self.0.path()).env("SEAMLIGHT", env!("CARGO_BIN_EXE_seamlight"));
        command.env_remove("SEAMLIGHT_FACE_MODEL").env_remove("SEAMLIGHT_SUBJECT_MODEL");
        // The models of whoever runs the tests must not be found.
        command.env("XDG_DATA_HOME", "data").env("APPDATA", "data");
        command
    }

    /// The program, with arguments split at spaces.
    pub fn seamlight(&self, arguments: &str) -> Command {
        let mut command = self.command(env!("CARGO_BIN_EXE_seamlight"));
        command.args(arguments.split_whitespace());
        command
    }

    /// Expects this exit code, and returns standard error.
    pub fn exits(&self, code: i32, arguments: &str) -> String {
        String::from_utf8(expect(code, &mut self.seamlight(arguments)).stderr).unwrap()
    }

    pub fn run(&self, arguments: &str) -> String {
        self.exits(0, arguments)
    }

    pub fn json(&self, code: i32, arguments: &str) -> serde_json::Value {
        serde_json::from_slice(&expect(code, self.seamlight(arguments).arg("--json")).stdout).unwrap()
    }

    /// Runs a shell line that must succeed, and returns standard output. `$SEAMLIGHT` is the program.
    pub fn shell(&self, line: &str) -> Vec<u8> {
        expect(0, self.command("sh").args(["-c", line])).stdout
    }

    pub fn shell_text(&self, line: &str) -> String {
        String::from_utf8_lossy(&self.shell(line)).trim().into()
    }
}

pub fn expect(code: i32, command: &mut Command) -> Output {
    let output = command.output().unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
    assert_eq!(output.status.code(), Some(code), "{command:?}\n{}", String::from_utf8_lossy(&output.stderr));
    output
}
