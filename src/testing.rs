//! What the unit tests share.

use std::mem::MaybeUninit;

use fastrand::Rng;

use crate::kernel::Sink;

/// Runs the body once for each kernel that this CPU has.
macro_rules! each_kernel {
    (|$kernel:ident| $body:expr) => {{
        let $kernel = $crate::kernel::Portable;
        $body;
        let $kernel = $crate::kernel::Baseline;
        $body;
        #[cfg(target_arch = "x86_64")]
        if let Some($kernel) = $crate::kernel::Avx2::detect() {
            $body;
        }
    }};
}
pub(crate) use each_kernel;

/// What an algorithm writes into so much room.
pub fn written(room: usize, write: impl FnOnce(&mut Sink)) -> Vec<u8> {
    let mut room = vec![MaybeUninit::uninit(); room];
    let (bytes, _) = Sink::lend(&mut room, |sink| {
        write(sink);
        sink.written().to_vec()
    });
    bytes
}

pub fn pick<T: Copy>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())]
}

/// Text of up to `max_len` bytes, in runs, so that it has both long and short stretches.
pub fn random_text(rng: &mut Rng, alphabet: &[u8], max_len: usize) -> Vec<u8> {
    let (len, longest_run) = (rng.usize(..=max_len), pick(rng, &[1, 1, 3, 40, 700]));
    let mut text = Vec::new();
    while text.len() < len {
        let run = if rng.bool() { 1 } else { rng.usize(1..=longest_run) };
        text.extend(std::iter::repeat_n(pick(rng, alphabet), run));
    }
    text.truncate(len);
    text
}
