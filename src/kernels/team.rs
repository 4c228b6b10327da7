//! The threads of one call. They are joined before it returns, since a worker that lives on
//! crashes Octave at `clear all` and hangs a forked child.

use super::{Matrix, Scalar};
use crate::Result;
use crate::error::fail;
use crate::runtime::{Control, Queue, Tally, Watch, Work, memory};
use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Release};
use std::sync::{Barrier, OnceLock};
use std::thread::{self, JoinHandle};

/// The multiply-adds that repay the start of a thread.
const MADDS_PER_THREAD: f64 = 6e6;

const STACK_BYTES: usize = 8 << 20;

/// Address space kept free for the small allocations that cannot fail gracefully.
const SPARE_BYTES: f64 = 16e6;

/// Runs `job`, of about `madds` multiply-adds, on as many threads as it can use and get.
/// The caller's thread reports progress.
pub fn run<R: Send>(
    control: Control<'_>,
    madds: f64,
    job: impl FnOnce(Work<'_>) -> Result<R> + Send,
) -> Result<R> {
    let threads = thread_count(control.threads, madds)?;
    let (queue, tally) = (Queue::default(), Tally::default());
    let watch = control.progress.map(Watch::new);
    let work = Work::new(threads, &queue, &tally, watch.as_ref());
    work.check()?;
    if !reserve_packing_buffer() {
        let size = memory::size(packing_bytes());
        fail!(Memory, "out of memory: the kernels need {size} of address space. Raise its limit.");
    }
    if threads == 1 {
        return job(work);
    }
    let (over, ready) = (AtomicBool::new(false), Barrier::new(2));
    let mut team = Team { over: &over, helpers: Vec::with_capacity(threads) };
    // SAFETY: `team` is declared after what the helpers borrow, and so joins them before that ends.
    team.helpers.extend((1..threads).map_while(|_| unsafe { helper(&queue, &over, &ready) }));
    let result = job(work)?;
    work.check().map(|()| result)
}

fn thread_count(requested: usize, madds: f64) -> Result<usize> {
    const MOST: usize = 256;
    let useful = ((madds / MADDS_PER_THREAD) as usize).clamp(1, MOST);
    if requested > 0 {
        return Ok(requested.min(useful));
    }
    match std::env::var_os("MFPT_NUM_THREADS").filter(|text| !text.is_empty()) {
        Some(text) => match text.to_string_lossy().trim().parse::<usize>() {
            Ok(threads) if threads > 0 => Ok(threads.min(useful)),
            _ => fail!(
                Argument,
                "MFPT_NUM_THREADS is {text:?}. Set it to a positive whole number, or unset it."
            ),
        },
        None if useful == 1 => Ok(1),
        None => Ok(thread::available_parallelism().map_or(1, |cores| cores.get().min(useful))),
    }
}

/// The threads besides the caller's.
struct Team<'a> {
    over: &'a AtomicBool,
    helpers: Vec<JoinHandle<()>>,
}

impl Drop for Team<'_> {
    fn drop(&mut self) {
        self.over.store(true, Release);
        self.helpers.drain(..).for_each(|helper| drop(helper.join()));
    }
}

/// A thread that helps with `queue` until `over`; `None` if it or its memory cannot be had.
/// It must be joined while the borrows last. (`thread::scope` would see to that, but leaves the
/// caller's thread a handle that Valgrind reports as a leak.)
unsafe fn helper(queue: &Queue, over: &AtomicBool, ready: &Barrier) -> Option<JoinHandle<()>> {
    // The C library may reserve an arena of this size for a new thread.
    const ARENA_BYTES: f64 = 135e6;
    let capped = memory::is_capped();
    if capped && !memory::can_map(packing_bytes() + STACK_BYTES as f64 + ARENA_BYTES) {
        return None;
    }
    // Under a cap the caller waits, so as not to take the room that the helper has just found.
    let meet = move || _ = capped.then(|| ready.wait());
    let help = move || {
        let reserved = !capped || reserve_packing_buffer();
        meet();
        if reserved {
            queue.help_until(over, &|| ());
        }
    };
    let thread = thread::Builder::new().name("mfpt".into()).stack_size(STACK_BYTES);
    // SAFETY: passed on to the caller.
    unsafe { thread.spawn_unchecked(help) }.ok().inspect(|_| meet())
}

/// faer reserves a buffer on a thread's first large product, and aborts if it cannot. This
/// makes it do so now, just after room was found.
fn reserve_packing_buffer() -> bool {
    thread_local!(static RESERVED: Cell<bool> = const { Cell::new(false) });
    if !RESERVED.get()
        && let (Ok(a), Ok(mut product)) = (Matrix::<f64>::zeros(20, 20), Matrix::zeros(20, 20))
        && memory::can_map(packing_bytes())
    {
        f64::tile(product.view_mut(), false, a.view(), a.view());
        RESERVED.set(true);
    }
    RESERVED.get()
}

/// A bound on that buffer: twice the machine's last-level cache. Little of it is ever touched.
fn packing_bytes() -> f64 {
    static BYTES: OnceLock<f64> = OnceLock::new();
    *BYTES.get_or_init(|| 2.0 * last_level_cache_bytes().unwrap_or(128e6).max(16e6) + SPARE_BYTES)
}

/// The size of all the third-level caches together, where the system tells it.
fn last_level_cache_bytes() -> Option<f64> {
    let read = |cpu: usize, name: &str| {
        std::fs::read_to_string(format!("/sys/devices/system/cpu/cpu{cpu}/cache/index3/{name}"))
            .ok()
    };
    let kibibytes: f64 = read(0, "size")?.trim().strip_suffix('K')?.parse().ok()?;
    let caches: std::collections::BTreeSet<_> =
        (0..).map_while(|cpu| read(cpu, "shared_cpu_list")).collect();
    Some(1024.0 * kibibytes * caches.len() as f64)
}
