use std::time::Duration;

/// What has been used of a portal's limits. See [`Client::usage`](crate::Client::usage).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Usage {
    /// Requests sent, retries included.
    pub requests: u64,
    /// Requests and batched commands that the portal refused for either limit.
    pub refusals: u64,
    /// The pace in requests a second, which refusals lower for a while. `None` without pacing.
    pub rate: Option<f64>,
    /// The methods that have used operating time lately, by name.
    pub methods: Vec<MethodUsage>,
}

/// One method's operating time.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct MethodUsage {
    /// The name, in lower case.
    pub method: String,
    /// The sum over ten minutes, as the portal last reported it.
    pub operating: Duration,
    /// The ceiling of the client's [`Plan`](crate::Plan).
    pub ceiling: Duration,
    /// When the oldest minute of the sum is forgotten, if that is still to come.
    pub resets_in: Option<Duration>,
    /// Whether its calls now wait for time to be freed.
    pub held: bool,
}
