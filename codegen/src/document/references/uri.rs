//! The parts of RFC 3986 that references need.

/// The text without its percent-encoding. A `%` that starts no escape stays.
pub(in crate::document) fn decoded(text: &str) -> String {
    percent_encoding::percent_decode_str(text).decode_utf8_lossy().into_owned()
}

/// What `relative` means in a resource whose address is `base`. Neither has a fragment.
pub(super) fn joined(base: &str, relative: &str) -> String {
    if relative.is_empty() {
        return base.to_owned();
    }
    if relative.split('/').next().is_some_and(|first| first.contains(':')) {
        return relative.to_owned();
    }
    if relative.starts_with("//") {
        return [&base[..base.find(':').map_or(0, |colon| colon + 1)], relative].concat();
    }
    let host = base.find("//").map(|slashes| slashes + 2);
    let path = host.map_or(0, |host| base[host..].find('/').map_or(base.len(), |end| host + end));
    let (origin, path) = base.split_at(path);
    let folder = path.rsplit_once('/').filter(|_| !relative.starts_with('/')).unwrap_or_default().0;
    let mut segments = Vec::new();
    for segment in folder.split('/').chain(relative.split('/')) {
        match segment {
            "" | "." => {}
            ".." => _ = segments.pop(),
            name => segments.push(name),
        }
    }
    let ending = if relative.ends_with('/') && !segments.is_empty() { "/" } else { "" };
    format!("{origin}/{}{ending}", segments.join("/"))
}
