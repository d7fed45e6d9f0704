package dev.larch.cluster.raft;

import dev.larch.common.concurrent.Futures;
import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteReplyProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.RaftServerAsynchronousProtocol;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.util.LifeCycle;

/** Stands between a member and the others, so that it tells them nothing that it could forget unnoticed. */
final class MemberGate {
    private static final long STOP_CHECK_MILLIS = 200;
    private static final long SYNC_WAIT_NANOS = TimeUnit.SECONDS.toNanos(1);
    private static final long SYNC_CHECK_NANOS = TimeUnit.MILLISECONDS.toNanos(1);

    private final RaftServer.Division division;
    private final PromiseKeeper keeper;
    private final TrimMark mark;

    /** A leader sends one append at a time, but one that it has given up on may still be running. */
    private final ReentrantLock appending = new ReentrantLock();

    MemberGate(RaftServer.Division division, PromiseKeeper keeper, TrimMark mark) {
        this.division = division;
        this.keeper = keeper;
        this.mark = mark;
    }

    AppendEntriesReplyProto append(AppendEntriesRequestProto request) throws IOException {
        refuseIfDeposed(request.getLeaderTerm());
        appending.lock();
        try {
            AppendEntriesReplyProto reply =
                    await(((RaftServerAsynchronousProtocol) division).appendEntriesAsync(request));
            keeper.keepVote();
            if (request.getEntriesCount() > 0 && reply.getResult() == AppendEntriesReplyProto.AppendResult.SUCCESS) {
                keeper.keepEntries(
                        Math.min(reply.getMatchIndex(), division.getRaftLog().getFlushIndex()));
                keeper.afterAppend();
            }
            return reply;
        } finally {
            appending.unlock();
        }
    }

    /** Ratis never answers an append that was waiting for the disk when the member stopped, and the leader would wait. */
    private AppendEntriesReplyProto await(CompletableFuture<AppendEntriesReplyProto> reply) throws IOException {
        while (true) {
            try {
                return reply.get(STOP_CHECK_MILLIS, TimeUnit.MILLISECONDS);
            } catch (TimeoutException waiting) {
                if (!division.getInfo().isAlive()) {
                    throw new IOException("this member has stopped", waiting);
                }
            } catch (ExecutionException failure) {
                throw new IOException(failure.getMessage(), failure);
            } catch (InterruptedException _) {
                throw Futures.interrupted();
            }
        }
    }

    InstallSnapshotReplyProto install(InstallSnapshotRequestProto request) throws IOException {
        refuseIfDeposed(request.getLeaderTerm());
        InstallSnapshotReplyProto reply = division.getRaftServer().installSnapshot(request);
        mark.reload();
        mark.sync();
        keeper.keepVote();
        keeper.keepVoters();
        keeper.keepEntries(mark.index());
        return reply;
    }

    /** A member that has started over does not know the group's term, and an old leader may still count it as a voter. */
    private void refuseIfDeposed(long leaderTerm) throws IOException {
        if (leaderTerm < keeper.promises().term()
                && leaderTerm >= division.getInfo().getCurrentTerm()) {
            throw new IOException("term " + leaderTerm + " was over before this member started");
        }
    }

    RequestVoteReplyProto vote(RequestVoteRequestProto request) throws IOException {
        requireMemory();
        if (division.getInfo().getLifeCycleState() == LifeCycle.State.STARTING) {
            endTrial(request);
        }
        RequestVoteReplyProto reply = division.getRaftServer().requestVote(request);
        keeper.keepVote();
        return reply;
    }

    /**
     * Ratis lets a new member vote only once a leader has told it that it is added. If the leader is lost just then,
     * the others need that vote and wait for ever. A candidate that asks has logged the change, so it is told here.
     */
    private void endTrial(RequestVoteRequestProto request) throws IOException {
        RaftPeerId leader = Objects.requireNonNullElse(
                division.getInfo().getLeaderId(),
                RaftPeerId.valueOf(request.getServerRequest().getRequestorId()));
        division.getRaftServer()
                .appendEntries(AppendEntriesRequestProto.newBuilder()
                        .setServerRequest(request.getServerRequest().toBuilder().setRequestorId(leader.toByteString()))
                        .setLeaderTerm(division.getInfo().getCurrentTerm())
                        .setLeaderCommit(-1)
                        .build());
    }

    /** To be called before this member asks for votes. */
    void beforeCampaign() throws IOException {
        requireMemory();
        keeper.keepVote();
    }

    /** To be called before this member, as the leader, tells another what is committed. */
    void beforeAnnouncing(long committed) {
        keeper.keepEntries(committed);
    }

    /**
     * To be called before this member, as the leader, sends entries. A voter that is being removed never stands for
     * election, and votes for no log that is shorter than its own. If it had an entry that the leader then lost in a crash,
     * the group might never elect again. So it gets only what the leader has synced.
     */
    void beforeSending(AppendEntriesRequestProto request) throws IOException {
        List<LogEntryProto> entries = request.getEntriesList();
        long last = entries.isEmpty() ? -1 : entries.getLast().getIndex();
        if (last <= division.getRaftLog().getFlushIndex() || isStaying(request)) {
            return;
        }
        long start = System.nanoTime();
        while (division.getRaftLog().getFlushIndex() < last) {
            if (System.nanoTime() - start > SYNC_WAIT_NANOS) {
                throw new IOException("the leader has not synced entry " + last + " yet");
            }
            LockSupport.parkNanos(SYNC_CHECK_NANOS);
        }
    }

    /** Ratis takes up a configuration only after it has logged it, so one among the entries may be newer than its own. */
    private boolean isStaying(AppendEntriesRequestProto request) {
        RaftPeerId follower = RaftPeerId.valueOf(request.getServerRequest().getReplyId());
        return request.getEntriesList().stream().noneMatch(LogEntryProto::hasConfigurationEntry)
                && division.getRaftConf().getCurrentPeers().stream()
                        .anyMatch(peer -> peer.getId().equals(follower));
    }

    /** A member that has started over takes no part in elections until it has all that it may have confirmed before. */
    private void requireMemory() throws IOException {
        long promised = keeper.promises().index();
        TermIndex last = division.getRaftLog().getLastEntryTermIndex();
        if (Math.max(mark.index(), last == null ? -1 : last.getIndex()) < promised) {
            throw new IOException("this member does not vote until it has caught up to entry " + promised);
        }
    }
}
