package dev.larch.cluster.shards;

import dev.larch.cluster.log.EntryLog;
import dev.larch.cluster.log.SharedLog;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.WriteResult;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantReadWriteLock;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/** The log of a shard copy, which changes between local and replicated while the copy serves. */
public final class CopyLog implements EntryLog<ShardEntry, List<WriteResult>> {
    private static final long ANY_TERM = -1;
    private static final Duration DRAIN_WAIT = Duration.ofSeconds(5);
    private static final Duration DRAIN_PAUSE = Duration.ofMillis(5);

    private final ShardId id;
    private final BooleanSupplier hasMaster;
    private final LoggedCalls loggedCalls;
    private final ReentrantReadWriteLock switching = new ReentrantReadWriteLock();
    private final AtomicInteger runningCalls = new AtomicInteger();
    private final AtomicLong durableSeqNo = new AtomicLong(-1);
    private volatile EntryLog<ShardEntry, List<WriteResult>> current;

    CopyLog(
            ShardId id,
            EntryLog<ShardEntry, List<WriteResult>> log,
            LoggedCalls loggedCalls,
            BooleanSupplier hasMaster) {
        this.loggedCalls = loggedCalls;
        this.id = id;
        this.current = log;
        this.hasMaster = hasMaster;
    }

    public LoggedCalls loggedCalls() {
        return loggedCalls;
    }

    /** How many calls to the primary are running on this copy, in a cluster. */
    AtomicInteger runningCalls() {
        return runningCalls;
    }

    /** Gives those calls a moment to finish, once no new ones are admitted. */
    public void awaitRunningCalls(Scheduler scheduler) {
        Deadline deadline = scheduler.deadline(DRAIN_WAIT);
        while (runningCalls.get() > 0 && !deadline.hasPassed()) {
            scheduler.sleep(DRAIN_PAUSE);
        }
    }

    public boolean isReplicated() {
        return current instanceof SharedLog;
    }

    /** The term in which this copy takes writes, or 0 if another copy leads or none does. */
    long leadingTerm() {
        EntryLog<ShardEntry, List<WriteResult>> log = current;
        return log instanceof SharedLog<ShardEntry, List<WriteResult>> shared ? shared.leadingTerm() : log.term();
    }

    /** Holds new entries back while the log is exchanged. The function closes the log that it is given. */
    public void exchange(UnaryOperator<EntryLog<ShardEntry, List<WriteResult>>> change) {
        switching.writeLock().lock();
        try {
            current = change.apply(current);
        } finally {
            switching.writeLock().unlock();
        }
    }

    @Override
    public CompletableFuture<List<WriteResult>> appendAsync(ShardEntry entry) {
        return appendAsync(entry, current, ANY_TERM, SharedLog.NO_TAG);
    }

    /** The term binds only on the log that it was read from: this copy has led without a break across an exchange. */
    CompletableFuture<List<WriteResult>> appendAsync(ShardEntry entry, EntryLog<?, ?> admittedBy, long term, long tag) {
        switching.readLock().lock();
        try {
            if (current instanceof SharedLog<ShardEntry, List<WriteResult>> shared) {
                return shared.appendAsync(
                        entry, term == ANY_TERM || shared != admittedBy ? shared.leadingTerm() : term, tag);
            }
            return hasMaster.getAsBoolean()
                    ? current.appendAsync(entry)
                    : CompletableFuture.failedFuture(
                            id.describe(ShardErrors.noMaster()).withWriteFailure(new WriteFailure.NotLogged()));
        } finally {
            switching.readLock().unlock();
        }
    }

    EntryLog<ShardEntry, List<WriteResult>> current() {
        return current;
    }

    @Override
    public void awaitCurrent() {
        if (isReplicated()) {
            withCurrent(EntryLog::awaitCurrent);
        }
    }

    @Override
    public void awaitDurable() {
        current.awaitDurable();
    }

    /** A sequence number up to which the writes are known to be durable. Only reads raise it. */
    AtomicLong durableSeqNo() {
        return durableSeqNo;
    }

    @Override
    public void checkpoint() {
        withCurrent(EntryLog::checkpoint);
    }

    /** Work that fails because the log was exchanged under it is done again on the new log. */
    private void withCurrent(Consumer<EntryLog<?, ?>> work) {
        EntryLog<?, ?> log = settled();
        try {
            work.accept(log);
        } catch (LarchException failure) {
            if (settled() == log) {
                throw failure;
            }
            work.accept(settled());
        }
    }

    private EntryLog<?, ?> settled() {
        switching.readLock().lock();
        try {
            return current;
        } finally {
            switching.readLock().unlock();
        }
    }

    @Override
    public long term() {
        return current.term();
    }

    @Override
    public long sizeInBytes() {
        return current.sizeInBytes();
    }

    @Override
    public void close() {
        current.close();
    }
}
