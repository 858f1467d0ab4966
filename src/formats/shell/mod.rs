//! Quoting and splitting the words of a POSIX shell.
