//! The key `PREFIX:bucket:1:HOST` holds the instant at which the bucket is empty, in microseconds of the server's clock,
//! so the workers' clocks do not matter. The `1` is the format's version.

use std::time::Duration;

use super::{Redis, connection::BoxError, script};
use crate::{
    Pending,
    limit::{Bucket, Limiter},
};

/// Lua prints large numbers with an exponent, hence the formats.
const LEVEL: &str = "
local cost, room, fill = tonumber(ARGV[1]), tonumber(ARGV[2]), ARGV[3] == 'fill'
local time = redis.call('TIME')
local now = time[1] * 1000000 + time[2]
local backlog = math.max((tonumber(redis.call('GET', KEYS[1])) or 0) - now, 0)
if fill then
    backlog = math.max(backlog, room + cost)
elseif backlog > room then
    return backlog - room
else
    backlog = backlog + cost
end
local expiry = math.ceil(backlog / 1000) + 1
redis.call('SET', KEYS[1], string.format('%.0f', now + backlog), 'PX', string.format('%.0f', expiry))
return 0
";

impl Redis {
    async fn level(&self, bucket: &Bucket, action: &str) -> Result<Duration, BoxError> {
        let mut command = script(LEVEL, &self.key("bucket:1", bucket.portal()));
        command.arg(bucket.cost().as_micros()).arg(bucket.room().as_micros()).arg(action);
        self.connection.query(&command).await.map(Duration::from_micros)
    }
}

impl Limiter for Redis {
    fn take<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, Duration> {
        Box::pin(self.level(bucket, "take"))
    }

    fn fill<'a>(&'a self, bucket: &'a Bucket) -> Pending<'a, ()> {
        Box::pin(async { self.level(bucket, "fill").await.map(drop) })
    }
}
