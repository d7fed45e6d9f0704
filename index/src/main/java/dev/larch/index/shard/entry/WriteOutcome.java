package dev.larch.index.shard.entry;

/** What a write did to its document. */
public enum WriteOutcome {
    CREATED,
    UPDATED,
    DELETED,
    NOT_FOUND,
    /** An update that changed nothing, or a document that a pipeline dropped. It is never logged. */
    NOOP,
    FAILED
}
