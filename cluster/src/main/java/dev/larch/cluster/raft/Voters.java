package dev.larch.cluster.raft;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import java.io.IOException;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.stream.Collectors;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientAsynchronousProtocol;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftPeer;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.server.RaftConfiguration;
import org.apache.ratis.server.RaftServer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The voters of a group, which only its leader changes. A node may create or delete its part of the log only while it
 * is no voter: one that forgot its votes or entries could undo an acknowledged write.
 */
public final class Voters {
    /** The election priority of a member that is meant to keep only the log. */
    public static final int WITNESS = 0;

    public static final int WITH_DATA = 1;

    private static final Logger LOG = LoggerFactory.getLogger(Voters.class);
    private static final Duration CHANGE_WAIT = Duration.ofSeconds(20);

    private final RaftServer.Division division;
    private final Leadership leadership;
    private final ReentrantLock changing = new ReentrantLock();

    Voters(RaftServer.Division division, Leadership leadership) {
        this.division = division;
        this.leadership = leadership;
    }

    /** The priority of each voter by node id, as far as this member knows. */
    public Map<String, Integer> current() {
        Map<String, Integer> voters = new TreeMap<>();
        division.getRaftConf().getCurrentPeers().forEach(peer -> voters.put(Leadership.idOf(peer), peer.getPriority()));
        return voters;
    }

    /** Everyone whose vote may count: during a change, the voters from before it too. */
    public Set<String> all() {
        return division.getRaftConf().getAllPeers().stream()
                .map(Leadership::idOf)
                .collect(Collectors.toSet());
    }

    /** Whether no change is under way. */
    public boolean isSettled() {
        RaftConfiguration configuration = division.getRaftConf();
        return configuration.getPreviousPeers().isEmpty()
                && configuration.getLogEntryIndex() <= division.getRaftLog().getLastCommittedIndex();
    }

    /** Those of the nodes that are voters, or keep a log and wait to become one. */
    public Set<String> available(Set<String> nodes) {
        Set<String> available = new HashSet<>(nodes);
        askNewcomers(nodes).forEach((node, status) -> {
            if (!isWaiting(status)) {
                available.remove(node);
            }
        });
        return available;
    }

    private Map<String, GroupCalls.Status> askNewcomers(Set<String> nodes) {
        Set<String> voters = current().keySet();
        Map<String, CompletableFuture<GroupCalls.Status>> asked = new HashMap<>();
        nodes.stream()
                .filter(node -> !voters.contains(node))
                .forEach(node -> asked.put(node, leadership.statusOf(node)));
        Map<String, GroupCalls.Status> answers = new HashMap<>();
        asked.forEach((node, status) -> answers.put(node, status.join()));
        return answers;
    }

    private static boolean isWaiting(GroupCalls.Status status) {
        return status.running() && !status.leaving();
    }

    /**
     * Ratis adds a node once it has accepted an entry. One that has the whole log already, from an attempt that failed,
     * would keep the change waiting for as long as nobody writes.
     */
    private void appendBlank() {
        RaftClientRequest request = RaftClientRequest.newBuilder()
                .setClientId(ClientId.randomId())
                .setServerId(division.getId())
                .setGroupId(division.getMemberId().getGroupId())
                .setType(RaftClientRequest.writeRequestType())
                .setMessage(Message.valueOf(EntryFrames.blank()))
                .build();
        try {
            var _ = ((RaftClientAsynchronousProtocol) division).submitClientRequestAsync(request);
        } catch (IOException failure) {
            LOG.debug("Could not append to {}", division.getMemberId(), failure);
        }
    }

    /** Makes these the voters, and returns whether that is committed. The leader must be among them. */
    public boolean change(Map<String, Integer> wanted) {
        changing.lock();
        try {
            if (!leadership.isLeading() || !isSettled()) {
                return false;
            }
            if (wanted.equals(current())) {
                return true;
            }
            Map<String, GroupCalls.Status> newcomers = askNewcomers(wanted.keySet());
            if (!newcomers.values().stream().allMatch(Voters::isWaiting)) {
                return false;
            }
            long lastIndex = division.getRaftLog().getNextIndex() - 1;
            if (newcomers.values().stream().anyMatch(status -> status.lastIndex() >= lastIndex)) {
                appendBlank();
            }
            return submit(wanted);
        } finally {
            changing.unlock();
        }
    }

    /** Empty unless the node is certainly no voter, having been removed if need be. */
    Optional<GroupCalls.Released> release(String nodeId, GroupIdentity identity) {
        changing.lock();
        try {
            long term = leadership.readyTerm();
            Map<String, Integer> others = current();
            others.remove(nodeId);
            // Ratis refuses even an unchanged set while a node is being added, which is just what must be ruled out.
            boolean released = term > 0
                    && others.containsKey(division.getId().toString())
                    && isSettled()
                    && submit(others)
                    && leadership.isUnchallenged(term);
            long index = division.getRaftConf().getLogEntryIndex();
            return released ? Optional.of(new GroupCalls.Released(identity, term, index)) : Optional.empty();
        } finally {
            changing.unlock();
        }
    }

    private boolean submit(Map<String, Integer> wanted) {
        List<RaftPeer> peers = wanted.entrySet().stream()
                .map(voter -> peer(voter.getKey(), voter.getValue()))
                .toList();
        SetConfigurationRequest request = new SetConfigurationRequest(
                ClientId.randomId(), division.getId(), division.getMemberId().getGroupId(), 0, peers);
        try {
            RaftClientReply reply = Futures.await(
                    division.getRaftServer().setConfigurationAsync(request),
                    CHANGE_WAIT,
                    () -> ErrorCode.TIMEOUT.error("no majority has confirmed the change"));
            leadership.announceCommit();
            return reply.isSuccess();
        } catch (IOException | RuntimeException failure) {
            LOG.debug("Could not make {} the voters of {}", wanted, division.getMemberId(), failure);
            return false;
        }
    }

    static RaftPeer peer(String nodeId, int priority) {
        return RaftPeer.newBuilder().setId(nodeId).setPriority(priority).build();
    }
}
