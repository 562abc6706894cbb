# shellcheck shell=bash
# Shared by the scripts in .ci/checks.

# as_root COMMAND...
as_root() {
    if ((EUID == 0)); then "$@"; else sudo "$@"; fi
}

# need PROGRAM PACKAGE...: installs the Debian packages unless the program is there
need() {
    command -v "$1" >/dev/null && return
    # Two checks may run at once, and apt refuses a second user.
    mkdir -p target
    (
        flock 9
        as_root apt-get update -qq
        as_root env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${@:2}"
    ) 9>target/apt.lock
}
