//! The settings of Timeshare, with their defaults and validation.
