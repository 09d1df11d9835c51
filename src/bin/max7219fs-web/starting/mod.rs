//! What a start needs: the command line, the token, and the link that is printed.

pub mod link;
pub mod options;
pub mod token;
