//! What `/proc` says of processes.

use std::fs::{self, File};
use std::io::Read;

/// A process that has not ended.
pub struct Living {
    pub id: i32,
    pub group: i32,
}

pub fn living() -> impl Iterator<Item = Living> {
    let entries = fs::read_dir("/proc").into_iter().flatten();
    entries.filter_map(|entry| Living::with_id(entry.ok()?.file_name().to_str()?.parse().ok()?))
}

impl Living {
    pub fn with_id(id: i32) -> Option<Self> {
        let stat = read(id, "stat")?;
        let stat = String::from_utf8_lossy(&stat);
        // The name before these fields may hold anything, brackets and spaces too.
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        let (state, group) = (fields.next()?, fields.nth(1)?.parse().ok()?);
        (!matches!(state, "Z" | "X")).then_some(Self { id, group })
    }
}

/// These files give no size, so `fs::read` would take them in many small pieces.
fn read(id: i32, name: &str) -> Option<Vec<u8>> {
    let (file, mut bytes) =
        (File::open(format!("/proc/{id}/{name}")).ok()?, Vec::with_capacity(4096));
    file.take(u64::MAX).read_to_end(&mut bytes).ok().map(|_| bytes)
}

/// The id of the process or thread that was started last.
pub fn newest() -> Option<i32> {
    fs::read_to_string("/proc/loadavg").ok()?.split_whitespace().nth(4)?.parse().ok()
}

/// Whether the process was started with `entry`, which is `NAME=value`, in its environment.
pub(super) fn has_in_environment(id: i32, entry: &str) -> bool {
    read(id, "environ")
        .is_some_and(|all| all.split(|&byte| byte == 0).any(|one| one == entry.as_bytes()))
}

/// A count that grows whenever one of the processes wakes, or `None` while one has work to do.
pub fn wakings(ids: &[i32]) -> Option<u64> {
    let of_one = |id: &i32| {
        let Some(status) = read(*id, "status") else {
            return Some(0);
        };
        let status = String::from_utf8_lossy(&status);
        let field = |name| status.lines().find_map(|line| Some(line.strip_prefix(name)?.trim()));
        let count = field("voluntary_ctxt_switches:").and_then(|count| count.parse().ok());
        field("State:")?.starts_with(['S', 'Z', 'X']).then_some(count.unwrap_or(0))
    };
    ids.iter().map(of_one).sum()
}
