package dev.larch.index.shard.entry;

/** What a logged write does. An update is logged as the conditional write that it turned into. */
public enum WriteKind {
    INDEX,
    /** Fails if the document exists. */
    CREATE,
    DELETE
}
