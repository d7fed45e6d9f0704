package dev.larch.index.shard;

import dev.larch.index.shard.documents.GeneratedIds;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.ExpireUpTo;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.WriteBatch;
import dev.larch.index.shard.entry.WriteResult;
import java.io.IOException;
import java.util.List;
import java.util.function.Supplier;

/** Applies the entries of a shard's log, and tells those who count, refresh and commit. */
record EntryApplier(
        ShardParts parts, Sequencer sequencer, Refresher refresher, Committer committer, ShardMigration migration) {
    private static final int LOGGED_BYTES_PER_WRITE = 32;

    Supplier<List<WriteResult>> sequence(long position, long term, ShardEntry entry) throws IOException {
        if (entry instanceof WriteBatch batch) {
            return sequence(position, term, batch);
        }
        if (entry instanceof SwitchMapping decided && sequencer.marks().isFrozenBy(decided.attempt())) {
            migration.switchTo(position, term, decided);
            committer.requestFlush();
        } else {
            var _ = sequencer.sequence(position, term, entry);
        }
        committer.logged(0, LOGGED_BYTES_PER_WRITE);
        return () -> {
            if (entry instanceof ExpireUpTo) {
                refresher.reopen(false);
            }
            refresher.changed();
            return List.of();
        };
    }

    private Supplier<List<WriteResult>> sequence(long position, long term, WriteBatch batch) throws IOException {
        long start = System.nanoTime();
        int count = batch.writes().size();
        long bytes = prepare(batch);
        Supplier<List<WriteResult>> step = sequencer.sequence(position, term, batch);
        committer.logged(count, bytes);
        parts.counters().currentWrites.add(count);
        return () -> {
            List<WriteResult> results = parts.health().failing(step::get);
            parts.counters().currentWrites.add(-count);
            parts.counters().countWrites(results, start);
            refresher.changed();
            parts.resources().indexed(bytes);
            return results;
        };
    }

    /** Makes sure that every id of the batch can be looked up, and returns about how much it adds to the log. */
    private long prepare(WriteBatch batch) {
        long bytes = LOGGED_BYTES_PER_WRITE;
        boolean namesGeneratedId = false;
        for (DocumentWrite write : batch.writes()) {
            bytes += LOGGED_BYTES_PER_WRITE + write.source().length;
            namesGeneratedId |= !write.generatedId() && GeneratedIds.mayBeGenerated(write.id());
        }
        if (namesGeneratedId) {
            parts.recent().needGeneratedIds();
            if (parts.recent().view().lacksGeneratedIds()) {
                refresher.reopen(false);
            }
        }
        return bytes;
    }
}
