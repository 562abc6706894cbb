use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};

const COUNTER: &str = "{human_pos} rows in {elapsed}";
const BAR: &str = "{wide_bar} {human_pos} of about {human_len} rows, {eta} left";

/// A bar on stderr if that is a terminal. It clears itself when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new(is_wanted: bool) -> Self {
        let bar = if is_wanted { ProgressBar::no_length() } else { ProgressBar::hidden() };
        let progress = Self(bar.with_finish(ProgressFinish::AndClear));
        progress.show(0, None);
        progress
    }

    /// A keyset walk counts nothing, so `remaining` is a guess, and there may be none.
    pub fn show(&self, done: u64, remaining: Option<u64>) {
        if let Ok(style) = ProgressStyle::with_template(remaining.map_or(COUNTER, |_| BAR)) {
            self.0.set_style(style);
        }
        self.0.update(|state| {
            state.set_len(done.saturating_add(remaining.unwrap_or(0)));
            state.set_pos(done);
        });
    }
}
