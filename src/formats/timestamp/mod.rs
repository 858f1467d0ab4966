//! Reading and writing dates and times.
