package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.group.Voters;
import dev.larch.cluster.placement.ShardEvents;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.cluster.state.VotingExclusion;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.LarchException;
import java.time.Clock;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.ReentrantLock;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One term of this node as the master: it commits and publishes the state, and lets nodes join and leave. */
final class MasterTerm {
    private static final Logger LOG = LoggerFactory.getLogger(MasterTerm.class);

    /** Voters that are away are kept while there would be fewer than this. */
    private static final int FEWEST_VOTERS = 3;

    private final String localNodeId;
    private final StateReplica replica;
    private final AppliedState applied;
    private final ClusterService service;
    private final Clock clock;
    private final RandomGenerator random;
    private final Publisher publisher;
    private final ReentrantLock admitting = new ReentrantLock();

    MasterTerm(
            long term,
            StateReplica replica,
            AppliedState applied,
            ClusterService service,
            NodeCalls calls,
            Clock clock,
            RandomGenerator random) {
        this.localNodeId = calls.localNodeId();
        this.replica = replica;
        this.applied = applied;
        this.service = service;
        this.clock = clock;
        this.random = random;
        this.publisher = new Publisher(term, calls, ClusterSettings.heartbeat(applied.nodeSettings()), this::remove);
    }

    long term() {
        return publisher.term();
    }

    Publisher publisher() {
        return publisher;
    }

    /**
     * Enters this node into the state before anybody sees that, since the state may describe an earlier run of it. The
     * nodes that are down leave in the same step: health would otherwise be green without the last master, and invite
     * a rolling restart to stop the next node.
     */
    void begin(ClusterNode localNode, Set<ClusterNode> down) {
        List<ClusterNode> gone =
                replica.state().nodes().values().stream().filter(down::contains).toList();
        service.changeHere("elected-as-master", state -> {
            ClusterState changed = admit(state, localNode);
            for (ClusterNode node : gone) {
                changed = without(changed, node);
            }
            return changed;
        });
        gone.forEach(node -> logLeft(node, "it accepts no connection"));
        assert localNode.equals(replica.state().nodes().get(localNodeId)) || replica.leadingTerm() != term()
                : "the master is not in its own state";
        publish(replica.state());
    }

    CompletableFuture<Boolean> commit(StateDiff difference) {
        return publish(replica.append(difference, term()));
    }

    private CompletableFuture<Boolean> publish(ClusterState state) {
        CompletableFuture<Boolean> acknowledged = publisher.publish(state);
        applied.apply(state);
        return acknowledged;
    }

    /** A master-eligible node becomes a voter first, so that the nodes that users see are those that count. */
    void join(ClusterNode node) {
        admitting.lock();
        try {
            Map<String, ClusterNode> nodes = new HashMap<>(replica.state().nodes());
            boolean isNew = !node.equals(nodes.put(node.id(), node));
            adjustVoters(nodes);
            service.changeHere("node-join", state -> admit(state, node));
            publisher.check(node.id());
            if (isNew) {
                LOG.info("Node [{}] at {} has joined", node.name(), node.transportAddress());
            }
        } finally {
            admitting.unlock();
        }
    }

    private ClusterState admit(ClusterState state, ClusterNode node) {
        ClusterState named = state.version() == 0 ? state.withClusterUuid(RandomIds.next(random)) : state;
        return node.equals(state.nodes().get(node.id()))
                ? named
                : ShardEvents.restarted(named.withNode(node), node.id(), clock.millis());
    }

    private void remove(ClusterNode node, String reason) {
        try {
            service.changeHere("node-left", state -> without(state, node));
            logLeft(node, reason);
        } catch (LarchException failure) {
            LOG.debug("Could not remove node [{}]", node.name(), failure);
        }
    }

    private static ClusterState without(ClusterState state, ClusterNode node) {
        return node.equals(state.nodes().get(node.id())) ? state.withoutNode(node.id()) : state;
    }

    private static void logLeft(ClusterNode node, String reason) {
        LOG.info("Node [{}] has left: {}; its id is {}", node.name(), reason, node.id());
    }

    Set<String> voters() {
        GroupMember member = replica.member();
        return member == null ? Set.of() : member.voters().all();
    }

    /** Makes the voters follow the nodes, unless a join is doing so. */
    void adjustVoters() {
        if (admitting.tryLock()) {
            try {
                adjustVoters(replica.state().nodes());
            } finally {
                admitting.unlock();
            }
        }
    }

    private void adjustVoters(Map<String, ClusterNode> nodes) {
        GroupMember member = replica.member();
        if (member == null) {
            return;
        }
        Set<String> current = member.voters().current().keySet();
        Set<String> excluded = VotingExclusion.SECTION.keys(replica.state());
        Set<String> eligible = nodes.values().stream()
                .filter(ClusterNode::isMasterEligible)
                .map(ClusterNode::id)
                .filter(node -> !excluded.contains(node))
                .collect(Collectors.toSet());
        if (excluded.contains(localNodeId)) {
            eligible.stream().filter(current::contains).findFirst().ifPresent(member.leadership()::handOver);
            return;
        }
        Set<String> wanted = new HashSet<>(member.voters().available(eligible));
        // A node may join before this one has entered itself into the state.
        wanted.add(localNodeId);
        for (String voter : current) {
            if (wanted.size() < FEWEST_VOTERS && !nodes.containsKey(voter) && !excluded.contains(voter)) {
                wanted.add(voter);
            }
        }
        if (!wanted.equals(current)
                && 2 * wanted.stream().filter(eligible::contains).count() > wanted.size()) {
            member.voters().change(wanted.stream().collect(Collectors.toMap(voter -> voter, _ -> Voters.WITH_DATA)));
        }
    }
}
