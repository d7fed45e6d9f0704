package dev.larch.index.shard.entry;

/** The numbers of the last write to a document, and when the document expires. */
public record DocumentVersion(long version, long seqNo, long primaryTerm, long expiresAt, boolean deleted) {
    public boolean isLiveAt(long millis) {
        return !deleted && expiresAt > millis;
    }
}
