package dev.larch.cluster.group;

import dev.larch.cluster.consensus.Configuration;
import dev.larch.cluster.consensus.ConsensusGroup;
import dev.larch.cluster.consensus.LogPoint;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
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

    private final ConsensusGroup group;
    private final String localNodeId;
    private final Scheduler scheduler;
    private final Leadership leadership;
    private final ReentrantLock changing = new ReentrantLock();

    Voters(ConsensusGroup group, String localNodeId, Leadership leadership, Scheduler scheduler) {
        this.group = group;
        this.localNodeId = localNodeId;
        this.scheduler = scheduler;
        this.leadership = leadership;
    }

    /** The priority of each voter by node id, as far as this member knows. */
    public Map<String, Integer> current() {
        return group.configuration().current();
    }

    /** Everyone whose vote may count: during a change, the voters from before it too. */
    public Set<String> all() {
        return group.configuration().all();
    }

    /** Whether no change is under way. */
    public boolean isSettled() {
        Configuration configuration = group.configuration();
        return configuration.previous().isEmpty() && configuration.index() <= group.committedIndex();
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
                .sorted()
                .filter(node -> !voters.contains(node))
                .forEach(node -> asked.put(node, leadership.statusOf(node)));
        Map<String, GroupCalls.Status> answers = new HashMap<>();
        asked.forEach((node, status) -> answers.put(node, status.join()));
        return answers;
    }

    private static boolean isWaiting(GroupCalls.Status status) {
        return status.running() && !status.leaving();
    }

    /** Makes these the voters, and returns whether that is committed. The leader must be among them. */
    public boolean change(Map<String, Integer> wanted) {
        assert wanted.containsKey(localNodeId) : "a leader removes itself";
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
            long lastIndex = group.last().index();
            if (newcomers.values().stream().anyMatch(status -> status.last().index() >= lastIndex)) {
                // Ratis adds a node once it has accepted an entry. One that has the whole log already, from an attempt
                // that failed, would keep the change waiting for as long as nobody writes.
                group.append(EntryFrames.blank(), ConsensusGroup.NO_SERIAL, () -> {});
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
            long term = group.readyTerm();
            Map<String, Integer> others = new TreeMap<>(current());
            others.remove(nodeId);
            // A group refuses even an unchanged set while a node is being added, which is just what must be ruled out.
            boolean released = term > 0
                    && others.containsKey(localNodeId)
                    && isSettled()
                    && submit(others)
                    && leadership.isUnchallenged(term);
            LogPoint point = new LogPoint(term, group.configuration().index());
            return released ? Optional.of(new GroupCalls.Released(identity, point)) : Optional.empty();
        } finally {
            changing.unlock();
        }
    }

    private boolean submit(Map<String, Integer> wanted) {
        Set<String> concerned = all();
        concerned.addAll(wanted.keySet());
        try {
            boolean committed = scheduler.await(
                    group.changeVoters(wanted),
                    CHANGE_WAIT,
                    () -> ErrorCode.TIMEOUT.error("no majority has confirmed the change"));
            concerned.forEach(group::announceCommit);
            return committed;
        } catch (RuntimeException failure) {
            LOG.debug("Could not make {} the voters", wanted, failure);
            return false;
        }
    }
}
