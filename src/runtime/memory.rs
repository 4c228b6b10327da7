//! Allocation that fails with an error. Rust's own aborts the process, and so the host.

use crate::{Error, ErrorKind, Result};
use bytemuck::Zeroable;

/// Smaller requests are not worth asking the system about.
const NOTABLE_BYTES: f64 = 64e6;

/// An empty vector with room for `capacity` items.
pub fn with_capacity<T>(capacity: usize) -> Result<Vec<T>> {
    let mut items = Vec::new();
    items.try_reserve_exact(capacity).map_err(|_| refused::<T>(capacity))?;
    Ok(items)
}

/// `len` copies of `value`.
pub fn filled<T: Clone>(len: usize, value: T) -> Result<Vec<T>> {
    let mut items = with_capacity(len)?;
    items.resize(len, value);
    Ok(items)
}

/// `len` zeros, whose pages are first touched by whichever thread uses them.
pub fn zeros<T: Zeroable>(len: usize) -> Result<Vec<T>> {
    let items = bytemuck::allocation::try_zeroed_vec(len).map_err(|()| refused::<T>(len))?;
    prefer_huge_pages(&items);
    Ok(items)
}

/// Appends `item`.
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<()> {
    items.try_reserve(1).map_err(|_| refused::<T>(2 * items.len()))?;
    items.push(item);
    Ok(())
}

/// The items of an iterator.
pub fn collect<T>(source: impl IntoIterator<Item = T>) -> Result<Vec<T>> {
    let source = source.into_iter();
    let mut items = with_capacity(source.size_hint().0)?;
    for item in source {
        push(&mut items, item)?;
    }
    Ok(items)
}

/// Refuses `task` at once if it needs more memory than there is. A system that overcommits
/// would grant the allocation, and kill the process when the pages were touched.
pub fn require(bytes: f64, task: std::fmt::Arguments<'_>, cure: &str) -> Result<()> {
    if bytes < NOTABLE_BYTES {
        return Ok(());
    }
    let limit = match available_bytes() {
        Some(available) if bytes > available => format!("{} is available", size(available)),
        _ if !can_map(bytes) => "this process cannot have that much".to_owned(),
        _ => return Ok(()),
    };
    let message = format!("{task} needs {} of memory, and {limit}. {cure}", size(bytes));
    Err(Error::new(ErrorKind::Memory, message))
}

/// Whether the address space has room for `bytes` more.
pub fn can_map(bytes: f64) -> bool {
    let mut probe = Vec::<u8>::new();
    let granted = probe.try_reserve_exact(bytes as usize).is_ok();
    std::hint::black_box(&probe); // or the optimiser removes the allocation
    granted
}

/// Whether a request for address space may be refused while memory is free.
#[cfg(target_os = "linux")]
pub fn is_capped() -> bool {
    let limited = |resource| {
        let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
        // SAFETY: getrlimit only writes to `limit`.
        unsafe { libc::getrlimit(resource, &raw mut limit) };
        limit.rlim_cur != libc::RLIM_INFINITY
    };
    static STRICT: std::sync::OnceLock<bool> = std::sync::OnceLock::new();
    let policy = || std::fs::read_to_string("/proc/sys/vm/overcommit_memory");
    let strict = *STRICT.get_or_init(|| policy().map_or(true, |policy| policy.trim() == "2"));
    strict || limited(libc::RLIMIT_AS) || limited(libc::RLIMIT_DATA)
}

#[cfg(not(target_os = "linux"))]
pub fn is_capped() -> bool {
    true
}

/// The error for `len` items that could not be had.
pub fn refused<T>(len: usize) -> Error {
    let bytes = size(len as f64 * size_of::<T>() as f64);
    let message = format!("out of memory: a further {bytes} could not be had. Free some memory.");
    Error::new(ErrorKind::Memory, message)
}

/// A number of bytes, for people.
pub fn size(bytes: f64) -> String {
    let units = [(1e15, "PB"), (1e12, "TB"), (1e9, "GB"), (1e6, "MB")];
    let (unit, name) = units.into_iter().find(|&(unit, _)| bytes >= unit).unwrap_or((1e3, "kB"));
    format!("{:.1} {name}", bytes / unit)
}

/// Free memory and swap, within the container's limit.
#[cfg(target_os = "linux")]
fn available_bytes() -> Option<f64> {
    use std::fs::read_to_string;
    let info = read_to_string("/proc/meminfo").ok()?;
    let field = |name: &str| -> Option<f64> {
        let kibibytes = info.lines().find_map(|line| line.strip_prefix(name))?;
        Some(1024.0 * kibibytes.split_whitespace().next()?.parse::<f64>().ok()?)
    };
    let limits = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    let limits = limits.iter().filter_map(|path| read_to_string(path).ok()?.trim().parse().ok());
    Some(limits.fold(field("MemAvailable:")? + field("SwapFree:")?, f64::min))
}

/// Physical memory.
#[cfg(target_os = "macos")]
fn available_bytes() -> Option<f64> {
    // SAFETY: sysconf only reads system settings.
    let [pages, size] =
        [libc::_SC_PHYS_PAGES, libc::_SC_PAGESIZE].map(|k| unsafe { libc::sysconf(k) });
    (pages > 0 && size > 0).then(|| pages as f64 * size as f64)
}

/// Elsewhere the allocator's answer is taken as true.
#[cfg(not(any(target_os = "linux", target_os = "macos")))]
fn available_bytes() -> Option<f64> {
    None
}

/// Asks for 2 MB pages, which spare 511 of every 512 first-touch faults.
#[cfg(target_os = "linux")]
fn prefer_huge_pages<T>(items: &[T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let range = items.as_ptr_range();
    let start = range.start.addr().next_multiple_of(HUGE_PAGE);
    let end = range.end.addr() / HUGE_PAGE * HUGE_PAGE;
    if start < end {
        let first = range.start.with_addr(start).cast_mut().cast();
        // SAFETY: the range lies within `items`, and this advice changes no contents.
        unsafe { libc::madvise(first, end - start, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
fn prefer_huge_pages<T>(_items: &[T]) {}

/// Hands freed pages back to the system. The C library would keep them for small requests.
pub fn release_freed() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this touches no memory that is in use, and is thread-safe.
    unsafe {
        libc::malloc_trim(0)
    };
}
