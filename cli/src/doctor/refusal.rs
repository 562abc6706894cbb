//! What to do about a call that failed.

use b24::ErrorKind;

use super::report::Item;

/// The item for a call that failed.
pub fn refused(name: &str, error: &b24::Error) -> Item {
    let cure = match error.kind() {
        ErrorKind::Transport => "check the host name and the network",
        ErrorKind::Config => "do as the message says: trying again will not help",
        ErrorKind::Timeout => "check the network and the portal's load, or raise --timeout",
        ErrorKind::UnexpectedReply => {
            "check that the URL is the portal's, and that no proxy or login page stands before /rest/"
        }
        ErrorKind::Unavailable => {
            "open the portal in a browser: it may be renamed, blocked or deleted"
        }
        ErrorKind::Unauthorized => {
            "copy the webhook again from Developer resources on the portal, or make a new one"
        }
        ErrorKind::PaymentRequired => {
            "renew the portal's plan or subscription, so that it covers REST"
        }
        ErrorKind::InsufficientScope => "add the method's scope to the webhook",
        ErrorKind::AccessDenied => {
            "give the webhook's user this right, or make the webhook as a user who has it"
        }
        ErrorKind::RateLimited => {
            "slow down the other programs at this address, or let them share a limiter"
        }
        ErrorKind::OperatingLimit => "wait ten minutes, and make this method's calls lighter",
        ErrorKind::MethodNotFound => {
            "check the method's name and its API; the portal may lack the module"
        }
        ErrorKind::Server => "try again later, and ask the portal's support if it lasts",
        _ => "correct the call as the portal's message says",
    };
    Item::fail(name, crate::failure::with_causes(error), cure)
}
