//! The functions that `js/src/instance.ts` gives the module.

#[link(wasm_import_module = "mlvo")]
unsafe extern "C" {
    fn copy_request(into: *mut u8);
    fn take_answer(bytes: *const u8, length: usize);
    fn take_panic(text: *const u8, length: usize);
    pub safe fn progress(seconds: f64, value: f64, lower_bound: f64);
}

pub fn request(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the host writes as many bytes as it has announced.
    unsafe { copy_request(bytes.as_mut_ptr()) };
    bytes
}

pub fn answer(bytes: &[u8]) {
    // SAFETY: the host only copies these bytes.
    unsafe { take_answer(bytes.as_ptr(), bytes.len()) }
}

pub fn panicked(message: &str) {
    // SAFETY: the host only copies these bytes.
    unsafe { take_panic(message.as_ptr(), message.len()) }
}
