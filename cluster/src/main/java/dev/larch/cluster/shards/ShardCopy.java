package dev.larch.cluster.shards;

import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.SharedLog;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One copy of a shard on this node: the Lucene side, and the log through which every write reaches it. */
public final class ShardCopy {
    private final ShardId id;
    private final Shard shard;
    private final CopyLog copyLog;
    private final EntryLog<ShardEntry, List<WriteResult>> log;

    ShardCopy(ShardId id, Shard shard, CopyLog copyLog, EntryLog<ShardEntry, List<WriteResult>> log) {
        this.id = id;
        this.shard = shard;
        this.copyLog = copyLog;
        this.log = log;
    }

    public ShardId id() {
        return id;
    }

    public Shard shard() {
        return shard;
    }

    public EntryLog<ShardEntry, List<WriteResult>> log() {
        return log;
    }

    /** Returns when the entry is durable and applied. Only the primary can append. */
    public List<WriteResult> append(ShardEntry entry) {
        return log.append(entry);
    }

    /** Returns once this copy has applied every write that any copy acknowledged before. It is free on a sole copy. */
    public void awaitLatest() {
        log.awaitCurrent();
    }

    /**
     * Returns once a power cut cannot take back what was just read. A sole copy applies a write while it syncs it.
     *
     * @param seqNo the highest among the documents that were read, or {@link Long#MAX_VALUE} if one was missing
     */
    public void awaitDurable(long seqNo) {
        if (seqNo > copyLog.durableSeqNo().get()) {
            long applied = shard.maxSeqNo();
            log.awaitDurable();
            copyLog.durableSeqNo().accumulateAndGet(applied, Math::max);
        }
    }

    /** Commits Lucene and trims the log. */
    public void flush() {
        log.checkpoint();
    }

    /** Whether other nodes keep this shard too. */
    public boolean isReplicated() {
        return copyLog.isReplicated();
    }

    /** The log, if other nodes keep it too. */
    public @Nullable SharedLog<?, ?> sharedLog() {
        return copyLog.current() instanceof SharedLog<?, ?> shared ? shared : null;
    }

    public boolean isPrimary() {
        return copyLog.leadingTerm() > 0;
    }

    CopyLog copyLog() {
        return copyLog;
    }

    ShardCopy through(TicketedLog ticketed) {
        return new ShardCopy(id, shard, copyLog, ticketed);
    }
}
