package dev.larch.cluster.raft;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.Lane;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DiskThreads;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Collection;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.ratis.proto.RaftProtos.AppendEntriesReplyProto;
import org.apache.ratis.proto.RaftProtos.AppendEntriesRequestProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotReplyProto;
import org.apache.ratis.proto.RaftProtos.InstallSnapshotRequestProto;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteReplyProto;
import org.apache.ratis.proto.RaftProtos.RequestVoteRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionReplyProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.rpc.RpcType;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerRpc;
import org.apache.ratis.server.ServerFactory;
import org.apache.ratis.server.leader.FollowerInfo;
import org.apache.ratis.server.leader.LeaderState;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.thirdparty.com.google.protobuf.CodedInputStream;
import org.apache.ratis.thirdparty.com.google.protobuf.MessageLite;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.apache.ratis.util.ProtoUtils;
import org.jspecify.annotations.Nullable;

/**
 * Carries Ratis's messages as node calls. So a node has one port and one TLS set-up, and a peer is named by its node id
 * alone, which lets it come back at another address.
 */
final class RaftRpc implements RaftServerRpc, ServerFactory {
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(30);

    private final NodeCalls calls;
    private final Function<String, @Nullable MemberGate> gates;
    private final BiConsumer<String, LogAppender> onAppender;

    /** Votes and snapshots sync files, and must not wait behind other disk work. */
    private final DiskThreads voting = new DiskThreads(Scheduler.system(), "vote", 4);

    private volatile @Nullable RaftServer server;

    /** @param gates gives null unless the group's member here has fully started */
    RaftRpc(NodeCalls calls, Function<String, @Nullable MemberGate> gates, BiConsumer<String, LogAppender> onAppender) {
        this.calls = calls;
        this.gates = gates;
        this.onAppender = onAppender;
        calls.register(RaftMessage.class, Pool.VIRTUAL, message -> {
            try {
                MemberGate gate = gateOf(message.group());
                return message.kind() == Kind.APPEND ? answer(message, gate) : voting.call(() -> answer(message, gate));
            } catch (IOException | RuntimeException failure) {
                throw ErrorCode.UNAVAILABLE_SHARDS.error(String.valueOf(failure.getMessage()));
            }
        });
    }

    private MemberGate gateOf(String group) throws IOException {
        MemberGate gate = gates.apply(group);
        if (gate == null) {
            throw new IOException("this node is not in the group " + group);
        }
        return gate;
    }

    private static String groupOf(RaftRpcRequestProto header) {
        return ProtoUtils.toRaftGroupId(header.getRaftGroupId()).getUuid().toString();
    }

    private byte[] answer(RaftMessage message, MemberGate gate) throws IOException {
        RaftServer local = Objects.requireNonNull(server, "Ratis has not started");
        CodedInputStream in = UnsafeByteOperations.unsafeWrap(message.bytes()).newCodedInput();
        in.enableAliasing(true);
        MessageLite reply = switch (message.kind()) {
            case APPEND -> gate.append(AppendEntriesRequestProto.parseFrom(in));
            case VOTE -> gate.vote(RequestVoteRequestProto.parseFrom(in));
            case SNAPSHOT -> gate.install(InstallSnapshotRequestProto.parseFrom(in));
            case CAMPAIGN -> local.startLeaderElection(StartLeaderElectionRequestProto.parseFrom(in));
        };
        return reply.toByteArray();
    }

    @Override
    public AppendEntriesReplyProto appendEntries(AppendEntriesRequestProto request) throws IOException {
        MemberGate gate = gateOf(groupOf(request.getServerRequest()));
        gate.beforeSending(request);
        gate.beforeAnnouncing(request.getLeaderCommit());
        return AppendEntriesReplyProto.parseFrom(send(Kind.APPEND, request.getServerRequest(), request));
    }

    @Override
    public RequestVoteReplyProto requestVote(RequestVoteRequestProto request) throws IOException {
        gateOf(groupOf(request.getServerRequest())).beforeCampaign();
        return RequestVoteReplyProto.parseFrom(send(Kind.VOTE, request.getServerRequest(), request));
    }

    @Override
    public InstallSnapshotReplyProto installSnapshot(InstallSnapshotRequestProto request) throws IOException {
        return InstallSnapshotReplyProto.parseFrom(send(Kind.SNAPSHOT, request.getServerRequest(), request));
    }

    @Override
    public StartLeaderElectionReplyProto startLeaderElection(StartLeaderElectionRequestProto request)
            throws IOException {
        return StartLeaderElectionReplyProto.parseFrom(send(Kind.CAMPAIGN, request.getServerRequest(), request));
    }

    private byte[] send(Kind kind, RaftRpcRequestProto header, MessageLite request) throws IOException {
        String nodeId = header.getReplyId().toStringUtf8();
        try {
            return calls.send(nodeId, new RaftMessage(groupOf(header), kind, request.toByteArray()))
                    .get(LONGEST_WAIT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (ExecutionException | TimeoutException failure) {
            if (kind == Kind.SNAPSHOT) {
                // Ratis pauses before it repeats any other message, but not this one.
                LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(250));
            }
            throw new IOException(LarchException.from(failure).reason());
        } catch (InterruptedException _) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    @Override
    public RaftServerRpc newRaftServerRpc(RaftServer raftServer) {
        server = raftServer;
        return this;
    }

    @Override
    public LogAppender newLogAppender(RaftServer.Division division, LeaderState leader, FollowerInfo follower) {
        LogAppender appender = LogAppender.newLogAppenderDefault(division, leader, follower);
        onAppender.accept(division.getMemberId().getGroupId().getUuid().toString(), appender);
        return appender;
    }

    @Override
    public RpcType getRpcType() {
        return new RaftRpcType();
    }

    @Override
    public InetSocketAddress getInetSocketAddress() {
        return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
    }

    @Override
    public void close() {}

    // The transport owns the port, the connections and the addresses, so Ratis's requests about them need no action.

    @Override
    public void start() {}

    @Override
    public void addRaftPeers(Collection<RaftPeer> peers) {}

    @Override
    public void handleException(RaftPeerId peer, Exception failure, boolean reconnect) {}

    private enum Kind {
        APPEND,
        VOTE,
        SNAPSHOT,
        CAMPAIGN
    }

    private record RaftMessage(String group, Kind kind, byte[] bytes) implements Call<byte[]> {
        @Override
        public Lane lane() {
            return kind == Kind.APPEND ? Lane.LOG : Lane.CONTROL;
        }
    }
}
