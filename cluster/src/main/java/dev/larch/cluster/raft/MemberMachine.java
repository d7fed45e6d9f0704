package dev.larch.cluster.raft;

import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogReader;
import dev.larch.cluster.consensus.Logged;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.util.Collection;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongSupplier;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.proto.RaftProtos.StateMachineLogEntryProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftGroupMemberId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;

/**
 * What Ratis applies a member's log to. It passes committed entries on to a reader if one is attached. Without one the
 * member only keeps the log and votes, as a witness does, or a copy whose files are still on their way.
 */
final class MemberMachine extends BaseStateMachine {
    private static final CompletableFuture<Message> DONE = CompletableFuture.completedFuture(Message.EMPTY);

    private final TrimMark mark;
    private final PromiseKeeper keeper;
    private final ByteString client;
    private final Runnable onChange;
    private final ReentrantLock applying = new ReentrantLock();
    private final AtomicLong bytesSinceTrim = new AtomicLong();
    private final AtomicLong leadersSeen = new AtomicLong();
    private volatile @Nullable LogReader reader;
    private volatile TermIndex applied = TermIndex.valueOf(0, RaftLog.INVALID_LOG_INDEX);
    private volatile LongSupplier committed = () -> RaftLog.INVALID_LOG_INDEX;

    private volatile boolean paused;
    private volatile boolean logFailed;

    MemberMachine(TrimMark mark, PromiseKeeper keeper, ClientId client, Runnable onChange) {
        this.client = client.toByteString();
        this.mark = mark;
        this.keeper = keeper;
        this.onChange = onChange;
    }

    /** To be called once Ratis has made the member.  */
    void started(RaftLog log) {
        committed = log::getLastCommittedIndex;
    }

    /** The last committed entry that has come through here. */
    TermIndex applied() {
        return applied;
    }

    AtomicLong bytesSinceTrim() {
        return bytesSinceTrim;
    }

    long leadersSeen() {
        return leadersSeen.get();
    }

    boolean isAttached() {
        return reader != null;
    }

    boolean hasLogFailed() {
        return logFailed;
    }

    /** Gives the reader the entries after an index, and from then on each new one. */
    void attach(LogReader attached, RaftLog log, long afterIndex) {
        long read = replay(attached, log, afterIndex, applied.getIndex());
        applying.lock();
        try {
            replay(attached, log, read, applied.getIndex());
            reader = attached;
        } finally {
            applying.unlock();
        }
    }

    private long replay(LogReader target, RaftLog log, long afterIndex, long lastIndex) {
        for (long index = afterIndex + 1; index <= lastIndex; index++) {
            LogEntryProto entry;
            try {
                entry = log.get(index);
            } catch (IOException failure) {
                throw ErrorCode.TRANSLOG_CORRUPTED.error(
                        "cannot read entry " + index + " of a replicated log", failure);
            }
            if (entry == null) {
                throw ErrorCode.RECOVERY_FAILED.error("the replicated log no longer has entry " + index);
            }
            target.read(logged(entry, client));
        }
        return Math.max(afterIndex, lastIndex);
    }

    /** @param client whose frames get their serials */
    static Logged logged(LogEntryProto entry, @Nullable ByteString client) {
        if (!entry.hasStateMachineLogEntry()) {
            return new Logged(entry.getTerm(), entry.getIndex(), null, ConsensusGroup.NO_SERIAL);
        }
        StateMachineLogEntryProto frame = entry.getStateMachineLogEntry();
        long serial = frame.getClientId().equals(client) ? frame.getCallId() : ConsensusGroup.NO_SERIAL;
        return new Logged(entry.getTerm(), entry.getIndex(), frame.getLogData().asReadOnlyByteBuffer(), serial);
    }

    void detach(LogReader detached) {
        applying.lock();
        try {
            if (reader == detached) {
                reader = null;
            }
        } finally {
            applying.unlock();
        }
    }

    @Override
    public CompletableFuture<Message> applyTransaction(TransactionContext transaction) {
        LogEntryProto entry = transaction.getLogEntry();
        bytesSinceTrim.addAndGet(entry.getSerializedSize());
        pass(logged(entry, client));
        return DONE;
    }

    @Override
    public void notifyTermIndexUpdated(long term, long index) {
        // Ratis reports its own entries here, and ours once more after applying them.
        if (index > applied.getIndex()) {
            pass(new Logged(term, index, null, ConsensusGroup.NO_SERIAL));
            onChange.run();
        }
    }

    private void pass(Logged entry) {
        keep(entry.index());
        applying.lock();
        try {
            LogReader current = reader;
            if (current != null) {
                current.read(entry);
            }
            applied = TermIndex.valueOf(entry.term(), entry.index());
        } finally {
            applying.unlock();
        }
    }

    /**
     * A leader confirms its own entries by applying them. All that is committed here is synced here, so one write covers
     * the entries that follow too.
     */
    private void keep(long index) {
        if (index > keeper.promises().index()) {
            keeper.keepVote();
            keeper.keepEntries(Math.max(index, committed.getAsLong()));
        }
    }

    @Override
    public CompletableFuture<Void> flush(long index) {
        try {
            keeper.beforeFlush();
            return super.flush(index);
        } catch (IOException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    @Override
    public CompletableFuture<Void> truncate(long index) {
        keeper.beforeTruncation(index);
        return super.truncate(index);
    }

    @Override
    public TermIndex getLastAppliedTermIndex() {
        return applied;
    }

    @Override
    public void initialize(RaftServer server, RaftGroupId group, RaftStorage storage) throws IOException {
        super.initialize(server, group, storage);
        keeper.open(storage);
        mark.init(storage);
        jumpToMark();
    }

    @Override
    public void pause() {
        paused = true;
    }

    @Override
    public LifeCycle.State getLifeCycleState() {
        return paused ? LifeCycle.State.PAUSED : LifeCycle.State.RUNNING;
    }

    @Override
    public void reinitialize() throws IOException {
        mark.reload();
        mark.sync();
        jumpToMark();
        onChange.run();
    }

    private void jumpToMark() {
        applying.lock();
        try {
            SnapshotInfo point = mark.getLatestSnapshot();
            LogReader current = reader;
            if (point != null && point.getIndex() > applied.getIndex()) {
                applied = point.getTermIndex();
                reader = null;
                if (current != null) {
                    current.leftBehind();
                }
            }
        } finally {
            applying.unlock();
        }
    }

    @Override
    public StateMachineStorage getStateMachineStorage() {
        return mark;
    }

    @Override
    public void notifyLeaderChanged(RaftGroupMemberId member, RaftPeerId leader) {
        if (leader != null) {
            leadersSeen.incrementAndGet();
        }
        onChange.run();
    }

    @Override
    public void notifyNotLeader(Collection<TransactionContext> pending) {
        onChange.run();
    }

    @Override
    public void notifyLogFailed(Throwable cause, LogEntryProto entry) {
        logFailed = true;
        onChange.run();
    }
}
