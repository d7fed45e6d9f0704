package dev.larch.cluster.membership;

import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.StateDiff;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Hands the cluster state to the other nodes for one term of this master, and notices those that stop answering. Each
 * node is served at its own pace, and one that is slow gets several versions as one difference.
 */
final class Publisher {
    private static final Duration SECOND_TRY_AFTER = Duration.ofMillis(150);

    private final long term;
    private final NodeCalls calls;
    private final Duration heartbeat;
    private final BiConsumer<ClusterNode, String> onLost;
    private final Map<String, Follower> followers = new HashMap<>();
    private final NavigableMap<Long, CompletableFuture<Boolean>> awaited = new TreeMap<>();
    private volatile ClusterState newest = ClusterState.EMPTY;
    private volatile @Nullable Difference lastDifference;
    private boolean stopped;

    Publisher(long term, NodeCalls calls, Duration heartbeat, BiConsumer<ClusterNode, String> onLost) {
        this.term = term;
        this.calls = calls;
        this.heartbeat = heartbeat;
        this.onLost = onLost;
    }

    long term() {
        return term;
    }

    /** Completes with true when every node that stays in the cluster has applied the state. */
    synchronized CompletableFuture<Boolean> publish(ClusterState state) {
        if (stopped) {
            return CompletableFuture.completedFuture(false);
        }
        if (state.version() > newest.version()) {
            assert newest.version() == 0 || newest.clusterUuid().equals(state.clusterUuid())
                    : "the cluster has changed its id";
            newest = state;
            followers.values().removeIf(Follower::stopIfGone);
            for (ClusterNode node : state.nodes().values()) {
                if (!node.id().equals(calls.localNodeId())) {
                    followers
                            .computeIfAbsent(node.id(), _ -> new Follower(node).start())
                            .pulse
                            .wake();
                }
            }
        }
        CompletableFuture<Boolean> applied = awaited.computeIfAbsent(state.version(), _ -> new CompletableFuture<>());
        acknowledge();
        return applied;
    }

    /** Contacts a node now instead of at its next heartbeat. */
    synchronized void check(String nodeId) {
        Follower follower = followers.get(nodeId);
        if (follower != null) {
            follower.pulse.wake();
        }
    }

    /** As {@link #check}, for a node that has just refused a connection, and so gets no second try. */
    synchronized void checkOnce(String nodeId) {
        Follower follower = followers.get(nodeId);
        if (follower != null) {
            follower.suspected = true;
            follower.pulse.wake();
        }
    }

    private synchronized void acknowledge() {
        long everywhere = followers.values().stream()
                .mapToLong(follower -> follower.applied.version())
                .min()
                .orElse(Long.MAX_VALUE);
        Map<Long, CompletableFuture<Boolean>> done = awaited.headMap(everywhere, true);
        done.values().forEach(waiting -> waiting.complete(true));
        done.clear();
    }

    synchronized void stop() {
        stopped = true;
        followers.values().forEach(follower -> follower.pulse.stop());
        awaited.values().forEach(waiting -> waiting.complete(false));
    }

    /** Most nodes ask for the same difference, so the last one is kept. */
    private byte[] difference(ClusterState base, ClusterState target) {
        Difference last = lastDifference;
        if (last == null || last.base() != base.version() || last.target() != target.version()) {
            last = new Difference(
                    base.version(),
                    target.version(),
                    StateDiff.between(base, target).toBytes());
            lastDifference = last;
        }
        return last.bytes();
    }

    private record Difference(long base, long target, byte[] bytes) {}

    /** One run of one node. */
    private final class Follower {
        private final ClusterNode node;
        private final Pulse pulse = new Pulse(calls.scheduler(), "publish", heartbeat, this::turn);
        private volatile ClusterState applied = ClusterState.EMPTY;
        private volatile boolean suspected;

        Follower(ClusterNode node) {
            this.node = node;
        }

        Follower start() {
            pulse.start(calls.essential());
            return this;
        }

        boolean stopIfGone() {
            boolean gone = !node.equals(newest.nodes().get(node.id()));
            if (gone) {
                pulse.stop();
            }
            return gone;
        }

        private void turn() {
            ClusterState target = newest;
            long version;
            try {
                version = send(target);
            } catch (LarchException failure) {
                onLost.accept(node, failure.reason());
                return;
            }
            if (version == MemberCalls.Publish.NOT_JOINED) {
                onLost.accept(node, "it has restarted, or follows a newer master");
            } else if (version >= target.version()) {
                applied = target;
                acknowledge();
            } else if (applied != ClusterState.EMPTY) {
                applied = ClusterState.EMPTY;
                pulse.wake();
            }
        }

        private long send(ClusterState target) {
            assert applied.version() <= target.version() : "a node would be sent an older state";
            byte[] difference = applied == target ? null : difference(applied, target);
            MemberCalls.Publish publish = new MemberCalls.Publish(
                    term, calls.localNodeId(), node.ephemeralId(), applied.version(), difference);
            try {
                long version = calls.on(node.id(), publish);
                suspected = false;
                return version;
            } catch (LarchException failure) {
                if (suspected) {
                    throw failure;
                }
                // One broken connection does not make a node lost.
                calls.scheduler().sleep(SECOND_TRY_AFTER);
                return calls.scheduler().await(calls.send(node.id(), publish), heartbeat, () -> failure);
            }
        }
    }
}
