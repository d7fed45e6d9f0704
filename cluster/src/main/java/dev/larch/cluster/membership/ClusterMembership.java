package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.group.GroupHost;
import dev.larch.cluster.group.GroupIdentity;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.ClusterSettings;
import dev.larch.cluster.service.Coordination;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.cluster.transport.Network;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Clock;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A node among others. The master-eligible nodes keep the cluster state in a consensus group, whose leader is the master.
 * Every node, eligible or not, acts only on states that the master has published to it.
 */
public final class ClusterMembership implements Coordination {
    private static final Logger LOG = LoggerFactory.getLogger(ClusterMembership.class);
    private static final Duration TURN = Duration.ofMillis(200);

    /** How long it is believed that a node is down, which may also have been a broken network. */
    private static final Duration DOWN_FOR = Duration.ofSeconds(5);

    private final Network network;
    private final ClusterNode localNode;
    private final DataFolder folder;
    private final AppliedState applied;
    private final NodeCalls calls;
    private final Clock clock;
    private final RandomGenerator random;
    private final Pulse leading;
    private final Pulse seeking;
    private final StateReplica replica;
    private final Following following;
    private final Map<ClusterNode, Deadline> foundDown = new ConcurrentHashMap<>();
    private volatile @Nullable ClusterService service;
    private volatile @Nullable MasterTerm term;

    /** The term in which the master's queue read the state that it is changing. */
    private @Nullable MasterTerm changing;

    public ClusterMembership(
            Network network,
            GroupHost groups,
            DataFolder folder,
            AppliedState applied,
            NodeCalls calls,
            Clock clock,
            RandomGenerator random) {
        this.network = network;
        this.localNode = network.localNode();
        this.folder = folder;
        this.applied = applied;
        this.calls = calls;
        this.clock = clock;
        this.random = random;
        this.leading = new Pulse(calls.scheduler(), "leading", TURN, this::lead);
        this.replica = new StateReplica(folder, groups, calls, random, leading::wake);
        this.following = new Following(localNode, applied, calls);
        Joining joining = new Joining(network, folder, applied, calls, replica);
        this.seeking = new Pulse(
                calls.scheduler(),
                "discovery",
                TURN,
                () -> joining.turn(following.checkSilence() || replica.isDamaged()));
        calls.register(MemberCalls.Join.class, Pool.VIRTUAL, this::admit);
        applied.addApplier(this::learnAddresses);
        network.onNodeDown(nodeId -> {
            // The winner of the election that follows must already know.
            noteDown(nodeId);
            groups.nodeDown(nodeId);
            stopCountingOn(nodeId);
        });
    }

    @Override
    public void start(ClusterService clusterService) {
        service = clusterService;
        GroupIdentity group = replica.identity();
        String forced = ClusterSettings.UNSAFE_BOOTSTRAP.get(applied.nodeSettings());
        if (group != null && group.id().equals(forced)) {
            LOG.warn("Giving up the other master-eligible nodes; changes that this node never saw are lost");
            replica.foundByForce(group);
        } else if (!forced.isEmpty()) {
            LOG.warn("Ignoring [{}], which is not this node's group", ClusterSettings.UNSAFE_BOOTSTRAP.key());
        }
        network.start(calls);
        if (localNode.isMasterEligible()) {
            leading.start(calls.essential());
        }
        seeking.start(calls.essential());
    }

    private void lead() {
        replica.maintain();
        long leadingTerm = replica.leadingTerm();
        MasterTerm current = term;
        if (current != null && current.term() != leadingTerm) {
            stepDown(current);
        } else if (current != null) {
            current.adjustVoters();
            return;
        }
        if (leadingTerm > 0) {
            takeOffice(leadingTerm);
        }
    }

    private void takeOffice(long leadingTerm) {
        assert term == null : "a term begins before the last has ended";
        MasterTerm begun =
                new MasterTerm(leadingTerm, replica, applied, Objects.requireNonNull(service), calls, clock, random);
        replica.state().nodes().values().forEach(network::hint);
        term = begun;
        try {
            foundDown.values().removeIf(Deadline::hasPassed);
            begun.begin(localNode, Set.copyOf(foundDown.keySet()));
            following.follow(localNode.id(), leadingTerm);
        } catch (LarchException failure) {
            LOG.debug("Term {} ended before it began", leadingTerm, failure);
            stepDown(begun);
        }
    }

    private void stepDown(MasterTerm ended) {
        term = null;
        ended.publisher().stop();
        following.lose(localNode.id(), "this node no longer leads a majority");
    }

    private boolean admit(MemberCalls.Join join) {
        network.learn(join.node());
        foundDown.remove(join.node());
        requireTerm().join(join.node());
        return true;
    }

    private void learnAddresses(ClusterState before, ClusterState after) {
        folder.recordJoined(after.clusterUuid());
        for (ClusterNode node : after.nodes().values()) {
            // The first state may be older than what the node itself has said since.
            if (before.version() == 0) {
                network.hint(node);
            } else if (!node.equals(before.nodes().get(node.id()))) {
                network.learn(node);
            }
        }
    }

    private void noteDown(String nodeId) {
        ClusterNode node = applied.state().nodes().get(nodeId);
        foundDown.values().removeIf(Deadline::hasPassed);
        if (node != null) {
            foundDown.put(node, calls.scheduler().deadline(DOWN_FOR));
        }
    }

    private void stopCountingOn(String nodeId) {
        following.lose(nodeId, "it accepts no connection");
        MasterTerm current = term;
        if (current != null) {
            current.publisher().checkOnce(nodeId);
        }
    }

    private MasterTerm requireTerm() {
        MasterTerm current = term;
        if (current == null || current.term() != replica.leadingTerm()) {
            throw ErrorCode.NOT_MASTER.error("this node is not the master");
        }
        return current;
    }

    @Override
    public ClusterState latest() {
        changing = requireTerm();
        return replica.state();
    }

    @Override
    public CompletableFuture<Boolean> commit(StateDiff difference, ClusterState after) {
        return Objects.requireNonNull(changing).commit(difference);
    }

    @Override
    public Set<String> voters() {
        return requireTerm().voters();
    }

    @Override
    public void close() {
        seeking.stop();
        leading.close();
        MasterTerm current = term;
        if (current != null) {
            current.publisher().stop();
        }
        seeking.close();
        replica.close();
    }
}
