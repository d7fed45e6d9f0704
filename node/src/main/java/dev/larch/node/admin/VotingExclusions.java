package dev.larch.node.admin;

import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Deadline;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.node.core.NodeCore;
import java.time.Duration;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/** Names the master-eligible nodes that are to leave the voters of the cluster state, before they are shut down. */
public final class VotingExclusions {
    private static final String SECTION = "voting_config_exclusions";
    private static final String ABSENT = "_absent_";
    private static final int MAX_EXCLUSIONS = 10;
    private static final Duration POLL_INTERVAL = Duration.ofMillis(100);

    private final ClusterService service;

    VotingExclusions(NodeCore core) {
        service = core.cluster().service();
        service.register(AddVotingExclusions.class, VotingExclusions::applyAdd);
        service.register(ClearVotingExclusions.class, (_, state) -> {
            ClusterState changed = state;
            for (String key : state.section(SECTION).keySet()) {
                changed = changed.withEntry(SECTION, key, null);
            }
            return changed;
        });
    }

    static Collection<JsonObject> of(ClusterState state) {
        return state.section(SECTION).values();
    }

    /** Returns once none of the excluded nodes votes any more. */
    public void add(List<String> nodes, boolean byId, Duration timeout) {
        Deadline deadline = Deadline.after(timeout);
        Set<String> excluded = service.submit(new AddVotingExclusions(nodes, byId), timeout)
                .section(SECTION)
                .keySet();
        while (!Collections.disjoint(service.voters(), excluded)) {
            if (deadline.hasPassed()) {
                throw ErrorCode.TIMEOUT.error(
                        "timed out waiting for voting config exclusions " + excluded + " to take effect");
            }
            Futures.sleep(POLL_INTERVAL);
        }
    }

    public void clear(boolean waitForRemoval) {
        Predicate<ClusterState> gone =
                state -> state.section(SECTION).keySet().stream().noneMatch(state.nodes()::containsKey);
        if (waitForRemoval && service.await(gone, ClusterService.DEFAULT_TIMEOUT) == null) {
            throw ErrorCode.TIMEOUT.error(
                    "timed out waiting for removal of nodes; if nodes should not be removed, set wait_for_removal to false. "
                            + of(service.state()));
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
            JsonObject entry = node != null
                    ? JsonObject.of("node_id", node.id()).with("node_name", node.name())
                    : JsonObject.of("node_id", change.byId() ? given : ABSENT)
                            .with("node_name", change.byId() ? ABSENT : given);
            changed = changed.withEntry(SECTION, node == null ? given : node.id(), entry);
        }
        Map<String, JsonObject> excluded = changed.section(SECTION);
        if (excluded.size() > MAX_EXCLUSIONS) {
            throw LarchException.illegalArgument("there would be [" + excluded.size()
                    + "] voting config exclusions, more than the maximum of [" + MAX_EXCLUSIONS + "]");
        }
        if (state.nodes().values().stream()
                .filter(ClusterNode::isMasterEligible)
                .allMatch(node -> excluded.containsKey(node.id()))) {
            throw LarchException.illegalArgument("the exclusions would leave no master-eligible node to vote");
        }
        return changed;
    }

    private record AddVotingExclusions(List<String> nodes, boolean byId) {}

    private record ClearVotingExclusions() {}
}
