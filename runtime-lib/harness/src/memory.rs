//! Keeping the memory of a long run flat.

/// Once it has freed a screenshot, glibc keeps blocks of that size for each thread, unless it is
/// given its thresholds. A user's own choice of them stands.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[allow(unsafe_code)]
pub(crate) fn return_large_blocks() {
    const LARGE: i32 = 1 << 20;
    let choices = ["MALLOC_MMAP_THRESHOLD_", "MALLOC_TRIM_THRESHOLD_", "GLIBC_TUNABLES"];
    if choices.iter().all(|name| std::env::var_os(name).is_none()) {
        for parameter in [libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
            // SAFETY: it takes no pointer, and the tests' threads have not started.
            unsafe { libc::mallopt(parameter, LARGE) };
        }
    }
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn return_large_blocks() {}
