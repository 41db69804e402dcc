//! The functions that `js/src/instance.ts` gives the module.

#[link(wasm_import_module = "mlvo")]
unsafe extern "C" {
    fn copy_request(into: *mut u8);
    fn take_answer(text: *const u8, length: usize);
    fn take_panic(text: *const u8, length: usize);
    pub safe fn progress(seconds: f64, value: f64, lower_bound: f64);
}

pub fn request(length: usize) -> Vec<u8> {
    let mut bytes = vec![0; length];
    // SAFETY: the host writes as many bytes as it has announced.
    unsafe { copy_request(bytes.as_mut_ptr()) };
    bytes
}

pub fn answer(text: &str) {
    // SAFETY: the host only copies these bytes.
    unsafe { take_answer(text.as_ptr(), text.len()) }
}

pub fn panicked(message: &str) {
    // SAFETY: the host only copies these bytes.
    unsafe { take_panic(message.as_ptr(), message.len()) }
}
