//! Suiting glibc's allocator to a run. Its defaults are for neither of our two kinds.

/// Call it before any script's thread starts. A user's own choices for the allocator stand.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(crate) fn prepare_for(scripts_at_once: usize) {
    const LARGE: i32 = 1 << 20;
    let choices = match scripts_at_once {
        // A thread's own heap grows by a page at a time, with a system call for each.
        ..=1 => &[(libc::M_ARENA_MAX, 1)][..],
        // Else each thread would keep freed blocks of a screenshot's size.
        _ => &[(libc::M_MMAP_THRESHOLD, LARGE), (libc::M_TRIM_THRESHOLD, LARGE)],
    };
    let is_users = |name: &[u8]| name.starts_with(b"MALLOC_") || name == b"GLIBC_TUNABLES";
    if !std::env::vars_os().any(|(name, _)| is_users(name.as_encoded_bytes())) {
        for &(parameter, value) in choices {
            // SAFETY: it takes no pointer, and locks the heap while it makes its change.
            unsafe { libc::mallopt(parameter, value) };
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn prepare_for(_scripts_at_once: usize) {}
