package dev.larch.cluster.raft;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.FollowerProgress;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.cluster.consensus.LogReader;
import dev.larch.cluster.disk.DiskThreads;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import org.apache.ratis.proto.RaftProtos.CommitInfoProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientAsynchronousProtocol;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftConfiguration;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.apache.ratis.util.ProtoUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** This node's member of one Ratis group. */
final class RatisGroup implements ConsensusGroup {
    private static final Logger LOG = LoggerFactory.getLogger(RatisGroup.class);

    private final RaftServer.Division division;
    private final RaftGroupId groupId;
    private final Parts parts;
    private final MemberMachine machine;
    private final DiskThreads disk;
    private final Runnable onConnect;
    private final Runnable onClose;

    /**
     * The parts of a member that Ratis needs before the member exists.
     *
     * @param client marks the frames that this run of the member appends
     */
    record Parts(
            GroupFolder folder,
            TrimMark mark,
            PromiseKeeper keeper,
            ClientId client,
            MemberMachine machine,
            Map<String, LogAppender> appenders) {}

    RatisGroup(RaftServer.Division division, Parts parts, DiskThreads disk, Runnable onConnect, Runnable onClose) {
        this.division = division;
        this.groupId = division.getMemberId().getGroupId();
        this.parts = parts;
        this.machine = parts.machine();
        this.disk = disk;
        this.onConnect = onConnect;
        this.onClose = onClose;
    }

    @Override
    public void connect() {
        onConnect.run();
    }

    @Override
    public boolean isRunning() {
        return division.getInfo().isAlive() && !machine.hasLogFailed();
    }

    @Override
    public long term() {
        return division.getInfo().getCurrentTerm();
    }

    @Override
    public boolean isLeader() {
        return division.getInfo().isLeader();
    }

    @Override
    public long readyTerm() {
        DivisionInfo info = division.getInfo();
        long term = info.getCurrentTerm();
        return info.isLeaderReady() && machine.applied().getTerm() == term && info.isAlive() ? term : 0;
    }

    @Override
    public @Nullable String leaderId() {
        RaftPeerId leader = division.getInfo().getLeaderId();
        return leader == null ? null : leader.toString();
    }

    @Override
    public long leadersSeen() {
        return machine.leadersSeen();
    }

    /** It asks as a leader that hands over would. */
    @Override
    public void campaign(long term) {
        RaftPeerId requestor = Objects.requireNonNullElse(division.getInfo().getLeaderId(), division.getId());
        StartLeaderElectionRequestProto request = StartLeaderElectionRequestProto.newBuilder()
                .setServerRequest(RaftRpcRequestProto.newBuilder()
                        .setRequestorId(requestor.toByteString())
                        .setReplyId(division.getId().toByteString())
                        .setRaftGroupId(ProtoUtils.toRaftGroupIdProtoBuilder(groupId)))
                .setLeaderLastEntry(
                        TermIndex.valueOf(term, RaftLog.LEAST_VALID_LOG_INDEX).toProto())
                .build();
        try {
            division.getRaftServer().startLeaderElection(request);
        } catch (IOException failure) {
            LOG.debug("Group {} will elect after its timeout", groupId, failure);
        }
    }

    @Override
    public void handOver(String nodeId, Duration timeout) {
        TransferLeadershipRequest request = new TransferLeadershipRequest(
                ClientId.randomId(), division.getId(), groupId, 0, RaftPeerId.valueOf(nodeId), timeout.toMillis());
        try {
            division.getRaftServer().transferLeadership(request);
        } catch (IOException failure) {
            LOG.debug("Group {} could not hand over to {}", groupId, nodeId, failure);
        }
    }

    @Override
    public Configuration configuration() {
        RaftConfiguration configuration = division.getRaftConf();
        return new Configuration(
                priorities(configuration.getCurrentPeers()),
                priorities(configuration.getPreviousPeers()),
                configuration.getLogEntryIndex());
    }

    private static Map<String, Integer> priorities(Collection<RaftPeer> peers) {
        return peers.stream().collect(Collectors.toMap(peer -> peer.getId().toString(), RaftPeer::getPriority));
    }

    @Override
    public CompletableFuture<Boolean> changeVoters(Map<String, Integer> priorities) {
        List<RaftPeer> peers = priorities.entrySet().stream()
                .map(voter -> peer(voter.getKey(), voter.getValue()))
                .toList();
        SetConfigurationRequest request =
                new SetConfigurationRequest(ClientId.randomId(), division.getId(), groupId, 0, peers);
        try {
            return division.getRaftServer().setConfigurationAsync(request).thenApply(RaftClientReply::isSuccess);
        } catch (IOException | RuntimeException failure) {
            return CompletableFuture.failedFuture(failure);
        }
    }

    static RaftPeer peer(String nodeId, int priority) {
        return RaftPeer.newBuilder().setId(nodeId).setPriority(priority).build();
    }

    @Override
    public boolean append(byte[] frame, long serial, Runnable onDoubt) {
        assert frame.length <= LARGEST_FRAME_BYTES : "a frame of " + frame.length + " bytes";
        RaftClientRequest request = RaftClientRequest.newBuilder()
                .setClientId(serial == NO_SERIAL ? ClientId.randomId() : parts.client())
                .setServerId(division.getId())
                .setGroupId(groupId)
                .setCallId(serial)
                .setType(RaftClientRequest.writeRequestType())
                .setMessage(Message.valueOf(UnsafeByteOperations.unsafeWrap(frame)))
                .build();
        LogPoint before = lastIfOpen();
        if (before == null) {
            return false;
        }
        CompletableFuture<RaftClientReply> reply;
        try {
            // Unlike the server's, the division's method appends on this thread, which keeps frames in order.
            reply = ((RaftClientAsynchronousProtocol) division).submitClientRequestAsync(request);
        } catch (IOException | RuntimeException failure) {
            reply = CompletableFuture.failedFuture(failure);
        }
        if (reply.isDone() && !isSuccess(reply) && before.equals(lastIfOpen())) {
            return false;
        }
        reply.whenComplete((answer, _) -> {
            if (answer == null || !answer.isSuccess()) {
                onDoubt.run();
            }
        });
        return true;
    }

    private static boolean isSuccess(CompletableFuture<RaftClientReply> reply) {
        return !reply.isCompletedExceptionally() && reply.join().isSuccess();
    }

    @Override
    public void announceCommit(String follower) {
        LogAppender appender = parts.appenders().get(follower);
        if (appender != null) {
            appender.triggerHeartbeat();
        }
    }

    @Override
    public @Nullable FollowerProgress follower(String nodeId) {
        LogAppender appender = parts.appenders().get(nodeId);
        if (appender == null) {
            return null;
        }
        FollowerInfo follower = appender.getFollower();
        return new FollowerProgress(
                follower.getMatchIndex(),
                follower.getCommitIndex(),
                follower.getLastRpcResponseTime().elapsedTimeMs());
    }

    @Override
    public Map<String, Long> committedByMember() {
        Map<String, Long> committed = new HashMap<>();
        for (CommitInfoProto info : division.getCommitInfos()) {
            committed.put(info.getServer().getId().toStringUtf8(), info.getCommitIndex());
        }
        return committed;
    }

    @Override
    public LogPoint last() {
        LogPoint last = lastIfOpen();
        return last == null ? pointOf(machine.applied()) : last;
    }

    /** Null once Ratis has closed the log, which it may do at any moment. */
    private @Nullable LogPoint lastIfOpen() {
        try {
            return pointOf(
                    Objects.requireNonNullElse(division.getRaftLog().getLastEntryTermIndex(), machine.applied()));
        } catch (IllegalStateException _) {
            return null;
        }
    }

    private static LogPoint pointOf(TermIndex point) {
        return new LogPoint(point.getTerm(), point.getIndex());
    }

    @Override
    public long committedIndex() {
        return division.getRaftLog().getLastCommittedIndex();
    }

    @Override
    public long appliedIndex() {
        return machine.applied().getIndex();
    }

    @Override
    public long trimmedIndex() {
        return parts.mark().index();
    }

    @Override
    public void attach(LogReader reader, long afterIndex) {
        machine.attach(reader, division.getRaftLog(), afterIndex);
    }

    @Override
    public void detach(LogReader reader) {
        machine.detach(reader);
    }

    @Override
    public boolean isAttached() {
        return machine.isAttached();
    }

    @Override
    public void trimTo(long index) {
        TermIndex point =
                index > trimmedIndex() && isRunning() ? division.getRaftLog().getTermIndex(index) : null;
        if (point != null) {
            disk.run(() -> {
                parts.keeper().keepVoters();
                parts.mark().advance(point);
                machine.bytesSinceTrim().set(0);
                division.getRaftLog().purge(index);
            });
        }
    }

    @Override
    public long sizeInBytes() {
        return parts.folder().segments().stream()
                .mapToLong(segment -> segment.file().toFile().length())
                .sum();
    }

    @Override
    public long bytesSinceTrim() {
        return machine.bytesSinceTrim().get();
    }

    @Override
    public void maintain() {
        if (parts.keeper().isSyncDue()) {
            disk.run(parts.keeper()::sync);
        }
    }

    RaftServer.Division division() {
        return division;
    }

    @Override
    public void close() {
        onClose.run();
    }
}
