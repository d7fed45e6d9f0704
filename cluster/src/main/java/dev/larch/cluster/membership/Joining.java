package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.group.GroupIdentity;
import dev.larch.cluster.service.AppliedState;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.transport.Network;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Finds the master and joins it, or founds the cluster, for as long as this node has no master. */
final class Joining {
    private static final Logger LOG = LoggerFactory.getLogger(Joining.class);
    private static final Duration COMPLAINT_INTERVAL = Duration.ofSeconds(10);

    private final ClusterNode localNode;
    private final DataFolder folder;
    private final AppliedState applied;
    private final NodeCalls calls;
    private final StateReplica replica;
    private final Discovery discovery;
    private final Founding founding;
    private Deadline nextComplaint;

    Joining(Network network, DataFolder folder, AppliedState applied, NodeCalls calls, StateReplica replica) {
        this.localNode = network.localNode();
        this.folder = folder;
        this.applied = applied;
        this.calls = calls;
        this.replica = replica;
        this.nextComplaint = calls.scheduler().deadline(COMPLAINT_INTERVAL);
        this.discovery = new Discovery(applied.nodeSettings(), network, calls);
        this.founding = new Founding(applied.nodeSettings(), folder, calls, replica, this::ownView);
        calls.register(MemberCalls.Survey.class, Pool.VIRTUAL, survey -> {
            discovery.hearOf(survey.asker());
            return ownView();
        });
    }

    private MemberCalls.View ownView() {
        // A founder gets its group before it stops founding, so this order never shows it as having given up.
        boolean isFounding = founding.isFounding();
        GroupIdentity group = replica.identity();
        String joined = folder.joinedCluster();
        ClusterState stored = replica.state();
        return new MemberCalls.View(
                localNode,
                localNode.id().equals(applied.masterId()),
                joined != null || stored.version() == 0 ? joined : stored.clusterUuid(),
                group,
                joined != null || group != null,
                isFounding,
                knownNodes().stream().filter(ClusterNode::isMasterEligible).toList());
    }

    private Collection<ClusterNode> knownNodes() {
        ClusterState state = applied.state();
        return (state.version() == 0 ? replica.state() : state).nodes().values();
    }

    void turn(boolean seeking) {
        if (!seeking) {
            nextComplaint = calls.scheduler().deadline(COMPLAINT_INTERVAL);
            return;
        }
        knownNodes().forEach(discovery::hearOf);
        List<MemberCalls.View> views = new ArrayList<>(discovery.survey());
        Optional<MemberCalls.View> master =
                views.stream().filter(MemberCalls.View::isMaster).findFirst();
        views.add(ownView());
        String obstacle = master.isPresent() ? join(master.get()) : founding.attempt(views);
        if (obstacle != null && nextComplaint.hasPassed() && applied.masterId() == null) {
            nextComplaint = calls.scheduler().deadline(COMPLAINT_INTERVAL);
            GroupIdentity group = replica.identity();
            LOG.warn(
                    "No master: {}. Nodes in reach: {}. Seeds that fail: {}.{}",
                    obstacle,
                    views.stream().map(view -> view.node().name()).sorted().toList(),
                    discovery.problems(),
                    group == null ? "" : " The group of the cluster state is " + group.id() + ".");
        }
    }

    /** Returns why it failed, or null. */
    private @Nullable String join(MemberCalls.View master) {
        MemberCalls.View own = ownView();
        String clusterUuid = Objects.requireNonNull(master.clusterUuid());
        GroupIdentity group = Objects.requireNonNull(master.group());
        if (own.clusterUuid() != null && !own.clusterUuid().equals(clusterUuid)) {
            return "the data folder [" + folder.root() + "] belongs to the cluster [" + own.clusterUuid()
                    + "], so it cannot join [" + clusterUuid + "]; give this node an empty folder";
        }
        if (own.group() != null
                && !own.group().id().equals(group.id())
                && own.group().generation() >= group.generation()) {
            return "[" + master.node().name() + "] leads a group that this node has given up or never had";
        }
        folder.recordJoined(clusterUuid);
        if (localNode.isMasterEligible() && !replica.enter(group, master.node().id())) {
            return "the master [" + master.node().name() + "] is not ready for another voter";
        }
        try {
            calls.on(master.node().id(), new MemberCalls.Join(localNode));
            return null;
        } catch (LarchException failure) {
            return "the master [" + master.node().name() + "] refused: " + failure.reason();
        }
    }
}
