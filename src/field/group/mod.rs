//! Fields: group.
