//! The only calls that Rust cannot check.
#![allow(unsafe_code)]

/// Makes large blocks go back to the system when they are freed. Left to itself, glibc takes the
/// first such block as a hint, and then keeps up to 64 MiB after an image has been decoded.
pub(super) fn return_large_blocks() {
    // SAFETY: this takes two numbers, and is called before there is a second thread.
    #[cfg(target_env = "gnu")]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 256 * 1024);
    }
}
