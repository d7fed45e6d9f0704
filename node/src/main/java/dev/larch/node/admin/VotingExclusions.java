package dev.larch.node.admin;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.VotingExclusion;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;

/** Names the master-eligible nodes that are to leave the voters of the cluster state, before they are shut down. */
public final class VotingExclusions {

    private static final int MAX_EXCLUSIONS = 10;
    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    private final ClusterService service;
    private final Scheduler scheduler;

    public VotingExclusions(ClusterService service, Scheduler scheduler) {
        this.service = service;
        this.scheduler = scheduler;
        service.register(AddVotingExclusions.class, VotingExclusions::applyAdd);
        service.register(
                ClearVotingExclusions.class, (_, state) -> VotingExclusion.SECTION.removeKeys(state, _ -> true));
    }

    /** Returns once none of the excluded nodes votes any more. */
    public void add(List<String> nodes, boolean byId, Duration timeout) {
        Deadline deadline = scheduler.deadline(timeout);
        Set<String> excluded =
                VotingExclusion.SECTION.keys(service.submit(new AddVotingExclusions(nodes, byId), timeout));
        while (!Collections.disjoint(service.voters(), excluded)) {
            if (deadline.hasPassed()) {
                throw ErrorCode.TIMEOUT.error(
                        "timed out waiting for voting config exclusions " + excluded + " to take effect");
            }
            scheduler.sleep(POLL_INTERVAL);
        }
    }

    public void clear(boolean waitForRemoval) {
        Predicate<ClusterState> gone =
                state -> VotingExclusion.SECTION.keys(state).stream().noneMatch(state.nodes()::containsKey);
        if (waitForRemoval && service.await(gone, ClusterService.DEFAULT_TIMEOUT) == null) {
            throw ErrorCode.TIMEOUT.error(
                    "timed out waiting for removal of nodes; if nodes should not be removed, set wait_for_removal to false. "
                            + VotingExclusion.SECTION.in(service.state()).values().stream()
                                    .map(VotingExclusion::toJson)
                                    .toList());
        }
        service.submit(new ClearVotingExclusions(), ClusterService.DEFAULT_TIMEOUT);
    }

    private static ClusterState applyAdd(AddVotingExclusions change, ClusterState state) {
        ClusterState changed = state;
        for (String given : change.nodes()) {
            ClusterNode node = state.nodes().values().stream()
                    .filter(each -> given.equals(change.byId() ? each.id() : each.name()))
                    .findFirst()
                    .orElse(null);
            VotingExclusion absent = change.byId()
                    ? new VotingExclusion(given, VotingExclusion.ABSENT)
                    : new VotingExclusion(VotingExclusion.ABSENT, given);
            changed = node == null
                    ? VotingExclusion.SECTION.put(changed, given, absent)
                    : VotingExclusion.SECTION.put(changed, node.id(), new VotingExclusion(node.id(), node.name()));
        }
        Set<String> excluded = VotingExclusion.SECTION.keys(changed);
        if (excluded.size() > MAX_EXCLUSIONS) {
            throw LarchException.illegalArgument("there would be [" + excluded.size()
                    + "] voting config exclusions, more than the maximum of [" + MAX_EXCLUSIONS + "]");
        }
        if (state.nodes().values().stream()
                .filter(ClusterNode::isMasterEligible)
                .allMatch(node -> excluded.contains(node.id()))) {
            throw LarchException.illegalArgument("the exclusions would leave no master-eligible node to vote");
        }
        return changed;
    }

    private record AddVotingExclusions(List<String> nodes, boolean byId) {}

    private record ClearVotingExclusions() {}
}
