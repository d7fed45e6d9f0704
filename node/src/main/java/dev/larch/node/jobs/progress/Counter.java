package dev.larch.node.jobs.progress;

/** What a job counts. The names are those of its status. */
public enum Counter {
    UPDATED,
    CREATED,
    DELETED,
    BATCHES,
    VERSION_CONFLICTS,
    NOOPS,
    BULK_RETRIES,
    SEARCH_RETRIES,
    THROTTLED_NANOS,
    /** Documents that the job is through with, whatever became of them. */
    SEEN,
    TOTAL
}
