package dev.larch.server.faults;

/**
 * One request on one document, as its client saw it. Times are those of the test's monotonic clock.
 *
 * @param token the unique value that a write stores, or that a read found; null if a read found nothing
 * @param version of the document after a write, or as read; 0 if there is none or it is not known
 * @param expectedVersion what a conditional write had read; 0 for other operations
 */
record Operation(Kind kind, Outcome outcome, long start, long end, String token, long version, long expectedVersion) {
    enum Kind {
        READ,
        WRITE
    }

    enum Outcome {
        DONE,
        CONFLICT,
        /** No answer, or an error: it may take effect at any later time, or never. */
        UNKNOWN
    }
}
