//! Hands the memory that a layout has freed back to the system.

/// glibc keeps freed memory for the thread that had it, so the bytes of a very large picture would
/// come on top of all that its layout once took. Other allocators are left alone.
#[allow(unsafe_code)]
pub(super) fn release() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    {
        // SAFETY: this is glibc's signature, and the function may be called at any time.
        unsafe extern "C" {
            safe fn malloc_trim(keep: usize) -> std::ffi::c_int;
        }
        malloc_trim(0);
    }
}
