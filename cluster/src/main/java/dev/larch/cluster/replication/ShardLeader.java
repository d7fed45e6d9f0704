package dev.larch.cluster.replication;

import dev.larch.cluster.group.GroupMember;
import dev.larch.cluster.placement.Placement;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.shards.ShardReports;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Ticker;
import dev.larch.index.shard.definition.ShardId;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What the leader of a shard's group does: it makes the voters follow the routing, and tells the master the outcome. */
final class ShardLeader {
    /** Two voters survive no failure, so a sole voter waits this long for a third before it settles for a second. */
    private static final Duration THIRD_VOTER_WAIT = Duration.ofSeconds(10);

    private final ShardId shard;
    private final String nodeId;
    private final ClusterService service;
    private final Ticker ticker;
    private @Nullable Deadline waitingForThird;

    ShardLeader(ShardId shard, String nodeId, ClusterService service, Ticker ticker) {
        this.ticker = ticker;
        this.shard = shard;
        this.nodeId = nodeId;
        this.service = service;
    }

    /** Returns whether the group has shrunk to this node, is known to have, and is not about to grow. */
    boolean step(GroupMember member, ClusterState state, ShardRouting routing) {
        long term = member.leadingTerm();
        if (term == 0 || !member.voters().isSettled()) {
            return false;
        }
        Map<String, Integer> current = member.voters().current();
        Set<String> present = state.nodes().keySet();
        Map<String, Integer> wanted = VoterPlan.wanted(routing, current.keySet(), present);
        // Without a copy that serves, any voter may hold the last data there is.
        if (routing.group() != null && !routing.activeCopies().isEmpty() && !wanted.equals(current)) {
            Set<String> available = member.voters().available(wanted.keySet());
            Map<String, Integer> next = VoterPlan.next(current, wanted, available, present, drained(state), nodeId);
            if (!next.equals(current) && !shouldWaitForThird(current, next, wanted, present)) {
                if (!member.voters().change(next)) {
                    return false;
                }
                current = next;
            }
        }
        member.leadership().handOverIfLogOnly(routing.primary().node());
        ShardGroup group = new ShardGroup(member.identity().id(), current.keySet());
        boolean known = report(routing, group, term);
        return known && current.size() == 1 && wanted.keySet().equals(current.keySet());
    }

    private Set<String> drained(ClusterState state) {
        return state.nodes().values().stream()
                .filter(node -> Placement.isDrained(node, service.settings()))
                .map(ClusterNode::id)
                .collect(Collectors.toSet());
    }

    private boolean shouldWaitForThird(
            Map<String, Integer> current, Map<String, Integer> next, Map<String, Integer> wanted, Set<String> present) {
        long coming = wanted.keySet().stream().filter(present::contains).count();
        if (current.size() > 1 || next.size() != 2 || coming <= 2) {
            waitingForThird = null;
            return false;
        }
        if (waitingForThird == null) {
            waitingForThird = ticker.deadline(THIRD_VOTER_WAIT);
        }
        return !waitingForThird.hasPassed();
    }

    /** Returns whether the routing said all this already. */
    boolean report(ShardRouting routing, @Nullable ShardGroup group, long term) {
        GroupChanged report = new GroupChanged(shard, routing.generation(), routing.group(), group, nodeId, term);
        if (report.applyTo(routing).equals(routing)) {
            return true;
        }
        ShardReports.send(service, report);
        return false;
    }
}
