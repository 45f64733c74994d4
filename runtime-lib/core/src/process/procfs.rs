//! What `/proc` says of processes.

use std::fs;

/// A process that has not ended.
pub struct Living {
    pub id: i32,
    pub group: i32,
}

pub fn living() -> impl Iterator<Item = Living> {
    fs::read_dir("/proc").into_iter().flatten().filter_map(|entry| {
        let id = entry.ok()?.file_name().to_str()?.parse().ok()?;
        let stat = fs::read(format!("/proc/{id}/stat")).ok()?;
        let stat = String::from_utf8_lossy(&stat);
        // The name before these fields may hold anything, brackets and spaces too.
        let mut fields = stat.rsplit_once(") ")?.1.split(' ');
        let (state, group) = (fields.next()?, fields.nth(1)?.parse().ok()?);
        (!matches!(state, "Z" | "X")).then_some(Living { id, group })
    })
}

/// Whether the process was started with `entry`, which is `NAME=value`, in its environment.
pub fn has_in_environment(id: i32, entry: &str) -> bool {
    fs::read(format!("/proc/{id}/environ"))
        .is_ok_and(|all| all.split(|&byte| byte == 0).any(|one| one == entry.as_bytes()))
}

/// A count that grows whenever one of the processes wakes, or `None` while one has work to do.
pub fn wakings(ids: &[i32]) -> Option<u64> {
    let of_one = |id: &i32| {
        let Ok(status) = fs::read(format!("/proc/{id}/status")) else {
            return Some(0);
        };
        let status = String::from_utf8_lossy(&status);
        let field = |name| status.lines().find_map(|line| Some(line.strip_prefix(name)?.trim()));
        let count = field("voluntary_ctxt_switches:").and_then(|count| count.parse().ok());
        field("State:")?.starts_with(['S', 'Z', 'X']).then_some(count.unwrap_or(0))
    };
    ids.iter().map(of_one).sum()
}
