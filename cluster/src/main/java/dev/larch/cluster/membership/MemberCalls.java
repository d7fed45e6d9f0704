package dev.larch.cluster.membership;

import dev.larch.cluster.call.ControlCall;
import dev.larch.cluster.group.GroupIdentity;
import dev.larch.cluster.state.ClusterNode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What nodes ask each other to form a cluster and stay in it. */
final class MemberCalls {
    private MemberCalls() {}

    record Survey(ClusterNode asker) implements ControlCall<View> {}

    /**
     * What a node knows of its cluster.
     *
     * @param clusterUuid of the state that it has, also one from serving alone
     * @param group the group of the cluster state, if it is a member
     * @param committed whether it belongs to a cluster of several nodes
     * @param founding whether it is collecting pledges just now
     * @param masterEligible the others that it knows of
     */
    record View(
            ClusterNode node,
            boolean isMaster,
            @Nullable String clusterUuid,
            @Nullable GroupIdentity group,
            boolean committed,
            boolean founding,
            List<ClusterNode> masterEligible) {}

    record Pledge(String founder) implements ControlCall<Boolean> {}

    record Join(ClusterNode node) implements ControlCall<Boolean> {}

    /**
     * A step of the cluster state from the master, and its heartbeat if there is no difference. The answer is the
     * version that the node then has, or {@link #NOT_JOINED}.
     *
     * @param ephemeralId the run of the node that the master knows
     */
    record Publish(long term, String master, String ephemeralId, long baseVersion, byte @Nullable [] difference)
            implements ControlCall<Long> {
        static final long NOT_JOINED = -1;
    }

    record FetchState(String group) implements ControlCall<FetchedState> {}

    record FetchedState(byte[] checkpoint, long covered) {}
}
