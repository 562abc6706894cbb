//! Independent jobs on several cores.

// Only to ask whether a macro is running.
extern crate proc_macro;

use std::num::NonZero;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::{env, iter, panic, thread};

/// Each thread holds a module's syntax tree, and more of them gain little.
const MAX_THREADS: usize = 4;
/// As much as a main thread commonly has, since types nest as deep as the document does.
const STACK_BYTES: usize = 8 << 20;

/// The result of `work` for each job, in the order of the jobs.
pub(crate) fn map<J: Sync, T: Send>(jobs: &[J], work: impl Fn(&J) -> T + Sync) -> Vec<T> {
    let next = AtomicUsize::new(0);
    let take = || {
        let index = next.fetch_add(1, Ordering::Relaxed);
        jobs.get(index).map(|job| (index, work(job)))
    };
    let run = || iter::from_fn(take).collect::<Vec<_>>();
    let mut results = thread::scope(|scope| {
        // What a thread that cannot be started would have done is left to the others.
        let start =
            |_| thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, run).ok();
        let helpers: Vec<_> = (1..threads().min(jobs.len())).filter_map(start).collect();
        let mut results = run();
        for helper in helpers {
            results.extend(helper.join().unwrap_or_else(|fault| panic::resume_unwind(fault)));
        }
        results
    });
    results.sort_unstable_by_key(|&(index, _)| index);
    results.into_iter().map(|(_, result)| result).collect()
}

fn threads() -> usize {
    // Inside a macro, tokens belong to the compiler's own thread.
    if proc_macro::is_available() {
        return 1;
    }
    let cores = thread::available_parallelism().map_or(1, NonZero::get);
    allowed_threads(cores, env::var("NUM_JOBS").ok().as_deref())
}

/// `jobs` is how Cargo passes its `--jobs` to a build script.
fn allowed_threads(cores: usize, jobs: Option<&str>) -> usize {
    let jobs = jobs.and_then(|jobs| jobs.parse().ok()).unwrap_or(cores);
    cores.min(jobs).clamp(1, MAX_THREADS)
}

#[cfg(test)]
mod tests {
    #[test]
    fn threads_stay_within_cargos_jobs() {
        let jobs = [None, Some("1"), Some("2"), Some("64"), Some("0"), Some("many")];
        assert_eq!(jobs.map(|jobs| super::allowed_threads(3, jobs)), [3, 1, 2, 3, 1, 3]);
        assert_eq!(super::allowed_threads(64, Some("64")), super::MAX_THREADS);
    }

    #[test]
    fn results_keep_the_order_of_their_jobs() {
        let jobs: Vec<u32> = (0..1000).collect();
        let doubled = super::map(&jobs, |job| {
            std::thread::yield_now();
            job * 2
        });
        assert!(doubled.into_iter().eq((0..2000).step_by(2)));
    }
}
