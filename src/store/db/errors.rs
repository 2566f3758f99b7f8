//! Which failures are worth another try.

use sqlx::Error;

/// PostgreSQL's SQLSTATEs, or their classes.
const PASSING_STATES: [&str; 11] = [
    "08",    // The connection has failed.
    "25006", // The server is a standby since a failover.
    "25P03", // The transaction was idle for too long.
    "28",    // Logging in fails, as while a password is rotated.
    "3D",    // The database is not there, as during a restore.
    "40",    // A deadlock, or another reason to roll back.
    "53",    // Disk, memory or connections have run out.
    "55000", // The database takes no connections.
    "55P03", // A lock was not to be had in time.
    "57",    // The server is starting or stopping, or has canceled the statement.
    "58",    // Its disk has failed.
];
/// SQLite's primary result codes: busy, locked, no memory, I/O, disk full, cannot open, a race for a lock.
const PASSING_RESULTS: [u8; 7] = [5, 6, 7, 10, 13, 14, 15];
const SQLSTATE_LENGTH: usize = 5;

/// Whether the database is away or busy. If not, it refuses the statement, and would do so again.
pub(crate) fn is_passing(error: &Error) -> bool {
    match error {
        Error::Io(_) | Error::Tls(_) | Error::Protocol(_) => true,
        Error::PoolTimedOut | Error::PoolClosed | Error::WorkerCrashed => true,
        Error::Database(error) => error.code().is_some_and(|code| is_passing_code(&code)),
        _ => false,
    }
}

fn is_passing_code(code: &str) -> bool {
    if code.len() == SQLSTATE_LENGTH {
        return PASSING_STATES.iter().any(|state| code.starts_with(state));
    }
    // The low byte of an extended result code is its primary one.
    code.parse::<u16>().is_ok_and(|extended| PASSING_RESULTS.contains(&(extended as u8)))
}

#[cfg(test)]
mod tests {
    use super::is_passing_code;

    #[test]
    fn codes_of_both_databases_are_told_apart() {
        assert!(["57P01", "40P01", "25006", "5", "517", "13"].into_iter().all(is_passing_code));
        assert!(!["42P01", "23505", "54000", "P0001", "1", "1811", "18"].into_iter().any(is_passing_code));
    }
}
