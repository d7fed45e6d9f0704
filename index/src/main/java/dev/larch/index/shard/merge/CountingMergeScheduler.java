package dev.larch.index.shard.merge;

import dev.larch.common.settings.Settings;
import dev.larch.index.shard.definition.ShardSettings;
import dev.larch.index.shard.stats.ShardCounters;
import dev.larch.index.shard.stats.ShardStats;
import java.io.IOException;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.Consumer;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.MergePolicy;

/** Runs a shard's merges in the background, counts them, and reports their end and their failure. */
public final class CountingMergeScheduler extends ConcurrentMergeScheduler {
    private static final int WAITING_MERGES = 5;

    private final ShardCounters.Timed finished = new ShardCounters.Timed();
    private final LongAdder current = new LongAdder();
    private final LongAdder currentDocuments = new LongAdder();
    private final LongAdder currentBytes = new LongAdder();
    private final LongAdder totalDocuments = new LongAdder();
    private final LongAdder totalBytes = new LongAdder();
    private final Set<MergePolicy.OneMerge> running = ConcurrentHashMap.newKeySet();
    private volatile boolean aborting;
    private volatile Runnable onMerged = () -> {};
    private volatile Consumer<Throwable> onFailure = _ -> {};

    public void listen(Runnable merged, Consumer<Throwable> failed) {
        onMerged = merged;
        onFailure = failed;
    }

    public void configure(Settings settings) {
        int threads = ShardSettings.MERGE_THREADS.get(settings);
        setMaxMergesAndThreads(threads + WAITING_MERGES, threads);
    }

    /** While this is on, merges give up, running ones too. The segments that they were to replace stay as they are. */
    void setAborting(boolean on) {
        aborting = on;
        if (on) {
            running.forEach(MergePolicy.OneMerge::setAborted);
        }
    }

    @Override
    protected void doMerge(MergeSource source, MergePolicy.OneMerge merge) throws IOException {
        long start = System.nanoTime();
        int documents = merge.totalNumDocs();
        long bytes = merge.totalBytesSize();
        current.increment();
        currentDocuments.add(documents);
        currentBytes.add(bytes);
        running.add(merge);
        try {
            if (aborting) {
                merge.setAborted();
            }
            super.doMerge(source, merge);
        } finally {
            running.remove(merge);
            current.decrement();
            currentDocuments.add(-documents);
            currentBytes.add(-bytes);
        }
        finished.add(1, start);
        totalDocuments.add(documents);
        totalBytes.add(bytes);
        onMerged.run();
    }

    @Override
    protected void handleMergeException(Throwable failure) {
        onFailure.accept(failure);
    }

    public ShardStats.Merges stats() {
        return new ShardStats.Merges(
                current.sum(),
                currentDocuments.sum(),
                currentBytes.sum(),
                finished.snapshot(),
                totalDocuments.sum(),
                totalBytes.sum());
    }
}
