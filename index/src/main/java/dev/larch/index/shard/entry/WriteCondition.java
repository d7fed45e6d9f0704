package dev.larch.index.shard.entry;

import org.jspecify.annotations.Nullable;

/** What must be true of a document for a write to happen. Absent parts are {@link #ANY_VERSION} and so on. */
public record WriteCondition(VersionType versionType, long version, long ifSeqNo, long ifPrimaryTerm) {
    public static final long ANY_VERSION = -3;
    public static final long ANY_SEQ_NO = -2;
    public static final long ANY_PRIMARY_TERM = 0;
    public static final WriteCondition NONE =
            new WriteCondition(VersionType.INTERNAL, ANY_VERSION, ANY_SEQ_NO, ANY_PRIMARY_TERM);

    /** The document must not have changed since it was read with these numbers. */
    public static WriteCondition unchangedSince(long seqNo, long primaryTerm) {
        return new WriteCondition(VersionType.INTERNAL, ANY_VERSION, seqNo, primaryTerm);
    }

    public static WriteCondition version(VersionType versionType, long version) {
        return new WriteCondition(versionType, version, ANY_SEQ_NO, ANY_PRIMARY_TERM);
    }

    public boolean hasVersion() {
        return version != ANY_VERSION;
    }

    public boolean hasSeqNo() {
        return ifSeqNo != ANY_SEQ_NO;
    }

    /** Says why the condition fails for the document's last write, or returns null if it holds. */
    public @Nullable String conflictWith(@Nullable DocumentVersion last) {
        boolean exists = last != null && !last.deleted();
        if (hasSeqNo() && (last == null || !exists || last.seqNo() != ifSeqNo || last.primaryTerm() != ifPrimaryTerm)) {
            return "required seqNo [" + ifSeqNo + "], primary term [" + ifPrimaryTerm + "]. "
                    + (last == null || !exists
                            ? "but no document was found"
                            : "current document has seqNo [" + last.seqNo() + "] and primary term ["
                                    + last.primaryTerm() + "]");
        }
        if (!hasVersion()) {
            return null;
        }
        if (last == null) {
            return versionType == VersionType.INTERNAL
                    ? "document does not exist (expected version [" + version + "])"
                    : null;
        }
        String relation = switch (versionType) {
            case INTERNAL -> last.version() == version ? null : "different than";
            case EXTERNAL -> last.version() < version ? null : "higher or equal to";
            case EXTERNAL_GTE -> last.version() <= version ? null : "higher than";
            case FORCE -> null;
        };
        return relation == null
                ? null
                : "current version [" + last.version() + "] is " + relation + " the one provided [" + version + "]";
    }

    /** The version that the write gives the document. */
    public long nextVersion(@Nullable DocumentVersion last) {
        return versionType != VersionType.INTERNAL ? version : last == null ? 1 : last.version() + 1;
    }
}
