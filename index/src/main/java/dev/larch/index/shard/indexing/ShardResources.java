package dev.larch.index.shard.indexing;

import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.SharedLoop;
import dev.larch.common.concurrent.ThreadPools;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.index.shard.stats.WorkTotals;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Clock;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import org.apache.lucene.index.ConcurrentMergeScheduler;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.MergeScheduler;
import org.apache.lucene.index.SerialMergeScheduler;
import org.apache.lucene.store.AlreadyClosedException;
import org.slf4j.LoggerFactory;

/** What the shards of a node share: threads, the clock, and one budget of heap for documents not yet in a segment. */
public final class ShardResources {
    public static final Setting<Long> INDEX_BUFFER_SIZE = Setting.bytes("indices.memory.index_buffer_size", "10%")
            .describe("The heap that all shards together use for documents that are not yet written to a segment.");
    public static final List<Setting<?>> SETTINGS = List.of(INDEX_BUFFER_SIZE, DocumentRoom.LIMIT);

    private static final long MIN_BUDGET = 4L << 20;
    private static final long MAX_WRITER_BUFFER = 256L << 20;
    /** With this much buffered, it pays to write the buffers out on several threads. */
    private static final long PARALLEL_FLUSH_BYTES = 4L << 20;

    private static final long UNPACKED_FLUSH_BYTES = 16L << 20;
    private static final int CHECKS_PER_BUDGET = 64;

    private final ThreadPools pools;
    private final Clock clock;
    private final long budget;
    private final DocumentRoom documentRoom;
    private final Set<BufferOwner> owners = ConcurrentHashMap.newKeySet();
    private final WorkTotals totals = new WorkTotals();
    private final AtomicLong bytesSinceCheck = new AtomicLong();
    private final ReentrantLock freeing = new ReentrantLock();
    private final List<Consumer<ShardSearcher>> refreshListeners = new CopyOnWriteArrayList<>();

    /** A shard, as far as the budget is concerned. */
    public interface BufferOwner {
        long bufferedBytes();

        /** Frees a good part of the bytes. A failure is the owner's to report. */
        void freeBuffer();
    }

    public ShardResources(Settings nodeSettings, ThreadPools pools, Clock clock) {
        this.pools = pools;
        this.clock = clock;
        this.budget = Math.max(MIN_BUDGET, INDEX_BUFFER_SIZE.get(nodeSettings));
        this.documentRoom = new DocumentRoom(nodeSettings);
    }

    public ThreadPools pools() {
        return pools;
    }

    public Scheduler scheduler() {
        return pools.scheduler();
    }

    /** The given way to merge in the background, or merging in the foreground where Lucene may start no threads. */
    public MergeScheduler merging(ConcurrentMergeScheduler inBackground) {
        return scheduler().allowsOtherThreads() ? inBackground : new SerialMergeScheduler();
    }

    public Clock clock() {
        return clock;
    }

    public WorkTotals totals() {
        return totals;
    }

    /** The listener is lent each new view that searches see, on the thread that refreshed. Its failure is only logged. */
    public void onRefreshed(Consumer<ShardSearcher> listener) {
        refreshListeners.add(listener);
    }

    public void refreshed(ShardSearcher view) {
        for (Consumer<ShardSearcher> listener : refreshListeners) {
            try {
                listener.accept(view);
            } catch (RuntimeException failure) {
                LoggerFactory.getLogger(ShardResources.class).warn("Cannot warm up {}", view.shardId(), failure);
            }
        }
    }

    public DocumentRoom documentRoom() {
        return documentRoom;
    }

    long writerBufferBytes() {
        return Math.min(budget, MAX_WRITER_BUFFER);
    }

    public void register(BufferOwner owner) {
        owners.add(owner);
    }

    public void unregister(BufferOwner owner) {
        owners.remove(owner);
    }

    /**
     * Called by a thread that has just indexed. Over the budget, it frees the largest buffer itself; far over it, it
     * also waits for another thread that is doing so, which slows writers to the pace of the disk.
     */
    public void indexed(long bytes) {
        if (bytesSinceCheck.addAndGet(bytes) >= budget / CHECKS_PER_BUDGET) {
            freeIfOverBudget();
        }
    }

    /** Brings the next check forward, for documents that take far more heap than their sources suggest. */
    void buffered(long bytes) {
        bytesSinceCheck.addAndGet(bytes);
    }

    public void freeIfOverBudget() {
        bytesSinceCheck.set(0);
        long used = usedBytes();
        if (used > budget + budget / 2) {
            freeing.lock();
        } else if (used <= budget || !freeing.tryLock()) {
            return;
        }
        try {
            for (int round = owners.size(); round > 0 && usedBytes() > budget; round--) {
                owners.stream()
                        .max(Comparator.comparingLong(BufferOwner::bufferedBytes))
                        .ifPresent(BufferOwner::freeBuffer);
            }
        } finally {
            freeing.unlock();
        }
    }

    private long usedBytes() {
        return owners.stream().mapToLong(BufferOwner::bufferedBytes).sum();
    }

    public static long bufferedBytes(IndexWriter writer) {
        try {
            return writer.ramBytesUsed() - writer.getFlushingBytes();
        } catch (AlreadyClosedException _) {
            return 0;
        }
    }

    /** Lucene would write the buffers of all indexing threads one after the other. */
    public void flushBuffers(IndexWriter writer) {
        if (bufferedBytes(writer) < PARALLEL_FLUSH_BYTES) {
            return;
        }
        // Packing a large segment into one file would write all of it twice.
        writer.getConfig().setUseCompoundFile(bufferedBytes(writer) < UNPACKED_FLUSH_BYTES);
        try {
            new SharedLoop(Runtime.getRuntime().availableProcessors(), 1, _ -> flushLargestBuffer(writer))
                    .invite(pools.executor(Pool.MANAGEMENT))
                    .finish();
        } finally {
            writer.getConfig().setUseCompoundFile(true);
        }
    }

    private static void flushLargestBuffer(IndexWriter writer) {
        try {
            writer.flushNextBuffer();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }
}
