use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;

pub const GPCONS: &str = env!("CARGO_BIN_EXE_gpcons");
pub const CONCATENATION: &str = "'IF(v0, f0, f1 XOR v1)'";

pub fn project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(path)
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

/// The files under a folder, by relative path.
pub fn contents(folder: &Path) -> Vec<(String, String)> {
    let mut files = Vec::new();
    for entry in walkdir::WalkDir::new(folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        if path.is_file() {
            let name = path.strip_prefix(folder).unwrap().display().to_string();
            files.push((name, fs::read_to_string(&path).unwrap()));
        }
    }
    files
}

/// What a command printed.
pub struct Printed {
    pub out: String,
    pub err: String,
}

/// An empty folder to run commands in.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn with_copy_of(folder: &str, to: &str) -> Self {
        let sandbox = Self::new();
        for (name, content) in contents(&project(folder)) {
            sandbox.write(&format!("{to}/{name}"), content);
        }
        sandbox
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn contents(&self, folder: &str) -> Vec<(String, String)> {
        contents(&self.path(folder))
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(GPCONS);
        command.args(shlex::split(arguments).unwrap()).current_dir(self.0.path());
        command
    }

    /// Runs a line of shell, with `gpcons` and the folder's own `bin` on the path.
    pub fn shell(&self, line: &str) -> Output {
        let path = format!(
            "{}:{}:{}",
            self.path("bin").display(),
            Path::new(GPCONS).parent().unwrap().display(),
            std::env::var("PATH").unwrap()
        );
        Command::new("sh")
            .args(["-c", line])
            .env("PATH", path)
            .current_dir(self.0.path())
            .output()
            .unwrap()
    }

    /// Runs a command that must end with this status.
    #[track_caller]
    pub fn ending(&self, status: i32, arguments: &str) -> Printed {
        let output = self.command(arguments).output().unwrap();
        let printed = Printed { out: text(&output.stdout), err: text(&output.stderr) };
        assert_eq!(output.status.code(), Some(status), "`{arguments}` said: {}", printed.err);
        printed
    }

    pub fn run(&self, arguments: &str) -> String {
        self.ending(0, arguments).out
    }

    pub fn json_ending(&self, status: i32, arguments: &str) -> Vec<Value> {
        self.ending(status, &format!("{arguments} --json"))
            .out
            .lines()
            .map(|line| serde_json::from_str(line).unwrap())
            .collect()
    }

    pub fn json(&self, arguments: &str) -> Vec<Value> {
        self.json_ending(0, arguments)
    }

    #[track_caller]
    pub fn refuses(&self, arguments: &str, cause: &str) {
        let error = self.ending(2, arguments).err;
        assert!(error.contains(cause), "`{arguments}` said: {error}");
    }
}

/// One field of every object.
pub fn field(objects: &[Value], name: &str) -> Value {
    objects.iter().map(|object| object[name].clone()).collect()
}
