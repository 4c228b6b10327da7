//! The threads of one call. They are joined before it returns, since a worker that lives on
//! crashes Octave at `clear all` and hangs a forked child.

use super::{Matrix, Scalar};
use crate::Result;
use crate::error::fail;
use crate::runtime::{Control, Tally, Watch, Work, memory};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Mutex, OnceLock, mpsc};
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
    let tally = Tally::default();
    let watch = control.progress.map(Watch::new);
    let inline = Work::inline(&tally, watch.as_ref());
    inline.check()?;
    let Some(team) = (threads > 1).then(|| Team::start(threads)).flatten() else {
        if !reserve_packing_buffer() {
            let size = memory::size(packing_bytes());
            fail!(
                Memory,
                "out of memory: the kernels need {size} of address space. Raise the limit on it."
            );
        }
        return job(inline);
    };
    let (sender, receiver) = mpsc::sync_channel(1);
    let outcome = team.pool.in_place_scope(|scope| {
        let work = Work::pooled(&tally, threads);
        scope.spawn(move |_| drop(sender.send(catch_unwind(AssertUnwindSafe(|| job(work))))));
        loop {
            if let Ok(outcome) = receiver.recv_timeout(Watch::INTERVAL) {
                break outcome;
            }
            watch.iter().for_each(|watch| watch.poll(&tally));
        }
    });
    let result = outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
    Work::inline(&tally, None).check()?;
    Ok(result)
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

/// The fields drop in order: the pool tells its threads to end, and then they are joined.
struct Team {
    pool: rayon_core::ThreadPool,
    _workers: Workers,
}

struct Workers(Vec<JoinHandle<()>>);

impl Drop for Workers {
    fn drop(&mut self) {
        self.0.drain(..).for_each(|worker| drop(worker.join()));
    }
}

impl Team {
    /// `None` if the system refuses the threads or their memory.
    fn start(threads: usize) -> Option<Self> {
        // The C library may reserve an arena of this size for a new thread.
        const ARENA_BYTES: f64 = 135e6;
        let each = packing_bytes() + STACK_BYTES as f64 + ARENA_BYTES;
        let room = (0..threads).map(|_| memory::with_capacity::<u8>(each as usize).ok());
        drop(std::hint::black_box(room.collect::<Option<Vec<_>>>()?));

        let mut workers = Workers(Vec::with_capacity(threads));
        let builder = rayon_core::ThreadPoolBuilder::new().num_threads(threads);
        let pool = builder
            .spawn_handler(|worker| {
                let thread = thread::Builder::new().name("mfpt".into()).stack_size(STACK_BYTES);
                workers.0.push(thread.spawn(|| worker.run())?);
                Ok(())
            })
            .build()
            .ok()?;
        let team = Self { pool, _workers: workers };
        // One at a time, so that no thread takes the room that another has just found.
        let turn = Mutex::new(());
        let ready =
            team.pool.broadcast(|_| turn.lock().is_ok_and(|_turn| reserve_packing_buffer()));
        ready.into_iter().all(|ready| ready).then_some(team)
    }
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
