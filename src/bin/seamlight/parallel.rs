//! Spreads files over threads.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::thread;

use crate::interrupt;

pub fn all_cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// `work`'s result for each item, in the items' order. After an interrupt no further item is begun, so the
/// results are those of the first items only.
pub fn map<T: Sync, R: Send>(items: &[T], threads: usize, work: impl Fn(&T) -> R + Sync) -> Vec<R> {
    let next = AtomicUsize::new(0);
    let take_items = || {
        let mut done = Vec::new();
        while interrupt::check().is_ok() {
            let index = next.fetch_add(1, Ordering::Relaxed);
            let Some(item) = items.get(index) else { break };
            done.push((index, work(item)));
        }
        done
    };
    let mut done = thread::scope(|scope| {
        // If the system refuses a thread, the others take its share.
        let others: Vec<_> = (1..threads.min(items.len()))
            .filter_map(|_| thread::Builder::new().spawn_scoped(scope, take_items).ok())
            .collect();
        let mut done = take_items();
        for other in others {
            done.extend(other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
        done
    });
    done.sort_by_key(|&(index, _)| index);
    done.into_iter().map(|(_, result)| result).collect()
}
