package dev.larch.cluster.raft;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.common.concurrent.Futures;
import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftConfiguration;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.leader.LogAppender;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.util.ProtoUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Who leads a group: finding out for certain, and helping Ratis to a good leader sooner than its timeouts would. */
public final class Leadership {
    private static final Logger LOG = LoggerFactory.getLogger(Leadership.class);
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(1);
    private static final Duration TRANSFER_WAIT = Duration.ofSeconds(3);
    private static final Duration ELECTION_PAUSE = Duration.ofMillis(200);
    private static final int ELECTION_ROUNDS = 4;

    private final RaftServer.Division division;
    private final MemberMachine machine;
    private final NodeCalls calls;
    private final String group;
    private final Map<String, LogAppender> appenders;
    private final AtomicBoolean handingOver = new AtomicBoolean();

    Leadership(
            RaftServer.Division division, MemberMachine machine, NodeCalls calls, Map<String, LogAppender> appenders) {
        this.division = division;
        this.machine = machine;
        this.calls = calls;
        this.group = division.getMemberId().getGroupId().getUuid().toString();
        this.appenders = appenders;
    }

    /** Ratis's term if this member leads and has passed on every entry of earlier terms; otherwise 0. */
    long readyTerm() {
        DivisionInfo info = division.getInfo();
        long term = info.getCurrentTerm();
        return info.isLeaderReady() && machine.applied().getTerm() == term && info.isAlive() ? term : 0;
    }

    public boolean isLeading() {
        return readyTerm() > 0;
    }

    public @Nullable String leaderId() {
        RaftPeerId leader = division.getInfo().getLeaderId();
        return leader == null ? null : leader.toString();
    }

    /** An index that every acknowledged entry is at or below; empty if no leader can vouch for one just now. */
    OptionalLong findReadIndex() {
        String leader = leaderId();
        if (leader == null) {
            return OptionalLong.empty();
        }
        Optional<Long> index = leader.equals(calls.localNodeId())
                ? readIndex(leader)
                : orElse(
                                calls.send(leader, new GroupCalls.AskReadIndex(group, calls.localNodeId())),
                                Optional.<Long>empty())
                        .join();
        return index.map(OptionalLong::of).orElseGet(OptionalLong::empty);
    }

    /**
     * Ratis's own read index skips the check of leadership while nothing new is committed, so a leader that was paused
     * could serve old data. This one checks each time.
     */
    Optional<Long> readIndex(String reader) {
        long term = readyTerm();
        long index = division.getRaftLog().getLastCommittedIndex();
        LogAppender appender = appenders.get(reader);
        if (appender != null && appender.getFollower().getCommitIndex() < index) {
            appender.triggerHeartbeat();
        }
        return term > 0 && isUnchallenged(term) ? Optional.of(index) : Optional.empty();
    }

    /** Whether a majority has seen no later term, so that no other leader has committed anything before this call. */
    boolean isUnchallenged(long term) {
        RaftConfiguration configuration = division.getRaftConf();
        Set<String> confirmed = ConcurrentHashMap.newKeySet();
        confirmed.add(calls.localNodeId());
        CompletableFuture<Boolean> majority = new CompletableFuture<>();
        CompletableFuture<?>[] answers = askOthers(configuration.getAllPeers()).entrySet().stream()
                .map(asked -> asked.getValue().thenAccept(status -> {
                    if (status.running() && status.term() <= term) {
                        confirmed.add(asked.getKey());
                    }
                    if (isMajority(configuration, confirmed)) {
                        majority.complete(true);
                    }
                }))
                .toArray(CompletableFuture<?>[]::new);
        CompletableFuture.allOf(answers).thenRun(() -> majority.complete(isMajority(configuration, confirmed)));
        return majority.join() && readyTerm() == term;
    }

    private static boolean isMajority(RaftConfiguration configuration, Set<String> nodes) {
        return Stream.of(configuration.getCurrentPeers(), configuration.getPreviousPeers())
                .allMatch(peers -> peers.isEmpty()
                        || 2
                                        * peers.stream()
                                                .map(Leadership::idOf)
                                                .filter(nodes::contains)
                                                .count()
                                > peers.size());
    }

    /** The last index that a follower has confirmed to this member while it led. */
    long syncedIndexOf(String follower) {
        LogAppender appender = appenders.get(follower);
        return appender == null
                ? RaftLog.INVALID_LOG_INDEX
                : appender.getFollower().getMatchIndex();
    }

    /** Lets the followers know at once what is committed. */
    void announceCommit() {
        appenders.values().forEach(LogAppender::triggerHeartbeat);
    }

    /**
     * The leader's process is known to be gone, so the best of the others calls an election without waiting. The last
     * entries may still be arriving, so that each takes another for the best; it is therefore tried a few times.
     */
    void replaceLostLeader(String lost, Supplier<GroupCalls.Status> own) {
        for (int round = 0; round < ELECTION_ROUNDS; round++) {
            String leader = leaderId();
            Optional<String> best =
                    leader == null || leader.equals(lost) ? campaignIfBest(own.get()) : Optional.empty();
            if (best.isEmpty() || best.get().equals(calls.localNodeId())) {
                return;
            }
            calls.send(best.get(), new GroupCalls.Campaign(group));
            Futures.sleep(ELECTION_PAUSE);
        }
    }

    /** Returns the best member; none if there is a leader, an election, or no majority. */
    Optional<String> campaignIfBest(GroupCalls.Status own) {
        RaftConfiguration configuration = division.getRaftConf();
        Map<String, GroupCalls.Status> alive = new HashMap<>(Map.of(calls.localNodeId(), own));
        askOthers(configuration.getAllPeers()).forEach((node, status) -> alive.put(node, status.join()));
        alive.values().removeIf(status -> !status.running());
        if (alive.values().stream().anyMatch(status -> status.leader() || status.term() > own.term())
                || !isMajority(configuration, alive.keySet())) {
            return Optional.empty();
        }
        Optional<String> best = configuration.getCurrentPeers().stream()
                .filter(peer -> alive.containsKey(idOf(peer)))
                .max(Comparator.comparing(
                                (RaftPeer peer) -> alive.getOrDefault(idOf(peer), own),
                                Comparator.comparingLong(GroupCalls.Status::lastTerm)
                                        .thenComparingLong(GroupCalls.Status::lastIndex))
                        .thenComparingInt(RaftPeer::getPriority)
                        .thenComparingInt(peer -> (group + idOf(peer)).hashCode() * 0x9E3779B9))
                .map(Leadership::idOf);
        if (best.equals(Optional.of(calls.localNodeId()))) {
            campaign(own.term());
        }
        return best;
    }

    /** Starts an election, as a leader that hands over would have this member do. */
    void campaign(long term) {
        RaftPeerId requestor = Objects.requireNonNullElse(division.getInfo().getLeaderId(), division.getId());
        StartLeaderElectionRequestProto request = StartLeaderElectionRequestProto.newBuilder()
                .setServerRequest(RaftRpcRequestProto.newBuilder()
                        .setRequestorId(requestor.toByteString())
                        .setReplyId(division.getId().toByteString())
                        .setRaftGroupId(ProtoUtils.toRaftGroupIdProtoBuilder(
                                division.getMemberId().getGroupId())))
                .setLeaderLastEntry(
                        TermIndex.valueOf(term, RaftLog.LEAST_VALID_LOG_INDEX).toProto())
                .build();
        try {
            division.getRaftServer().startLeaderElection(request);
        } catch (IOException failure) {
            LOG.debug("Group {} will elect after its timeout", group, failure);
        }
    }

    /** A leader without data can serve nobody, so it hands over to a member with data, if possible the given one. */
    public void handOverIfLogOnly(@Nullable String preferred) {
        if (machine.isAttached() || !isLeading() || !handingOver.compareAndSet(false, true)) {
            return;
        }
        try {
            Collection<RaftPeer> peers = division.getRaftConf().getCurrentPeers();
            int highest = peers.stream().mapToInt(RaftPeer::getPriority).max().orElse(0);
            List<RaftPeer> eligible =
                    peers.stream().filter(peer -> peer.getPriority() == highest).toList();
            askOthers(eligible).entrySet().stream()
                    .filter(asked -> asked.getValue().join().attached())
                    .map(Map.Entry::getKey)
                    .max(Comparator.comparing(node -> node.equals(preferred)))
                    .ifPresent(this::handOver);
        } finally {
            handingOver.set(false);
        }
    }

    /** Makes another voter of the highest priority the leader, if it can catch up in time. */
    public void handOver(String nodeId) {
        try {
            division.getRaftServer()
                    .transferLeadership(new TransferLeadershipRequest(
                            ClientId.randomId(),
                            division.getId(),
                            division.getMemberId().getGroupId(),
                            0,
                            RaftPeerId.valueOf(nodeId),
                            TRANSFER_WAIT.toMillis()));
        } catch (IOException failure) {
            LOG.debug("Group {} could not hand over to {}", group, nodeId, failure);
        }
    }

    private Map<String, CompletableFuture<GroupCalls.Status>> askOthers(Collection<RaftPeer> peers) {
        Map<String, CompletableFuture<GroupCalls.Status>> answers = new HashMap<>();
        for (RaftPeer peer : peers) {
            if (!peer.getId().equals(division.getId())) {
                answers.computeIfAbsent(idOf(peer), this::statusOf);
            }
        }
        return answers;
    }

    /** It never fails: a node that does not answer in time counts as absent. */
    CompletableFuture<GroupCalls.Status> statusOf(String nodeId) {
        return orElse(calls.send(nodeId, new GroupCalls.AskStatus(group)), GroupCalls.Status.ABSENT);
    }

    private static <T> CompletableFuture<T> orElse(CompletableFuture<T> answer, T fallback) {
        return answer.exceptionally(_ -> fallback)
                .completeOnTimeout(fallback, ANSWER_WAIT.toMillis(), TimeUnit.MILLISECONDS);
    }

    static String idOf(RaftPeer peer) {
        return peer.getId().toString();
    }
}
