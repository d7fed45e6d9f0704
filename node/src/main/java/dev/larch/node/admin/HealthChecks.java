package dev.larch.node.admin;

import dev.larch.cluster.service.ChangeTimeouts;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.service.PendingChange;
import dev.larch.cluster.state.ClusterHealth;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.HealthStatus;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.node.access.IndexAccess;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Names;
import dev.larch.node.names.ResolvedIndex;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reports the health of the cluster or of some indices, once it meets the conditions or time is up. */
public final class HealthChecks {

    private final ClusterService service;
    private final Names names;

    /** How much detail a report has. */
    public enum Level {
        CLUSTER,
        INDICES,
        SHARDS
    }

    public HealthChecks(ClusterService service, Names names) {
        this.service = service;
        this.names = names;

        service.register(AwaitEvents.class, (_, state) -> state);
    }

    /** Returns once the master has dealt with the changes that were waiting, and this node has their outcome. */
    public void awaitEvents(Duration timeout) {
        service.submit(new AwaitEvents(), timeout);
    }

    /** With {@code local} it needs no master, and does not count the master's pending tasks. */
    public HealthReport check(
            IndexSelection selection,
            HealthConditions conditions,
            Level level,
            ChangeTimeouts timeouts,
            boolean local) {
        if (!local) {
            service.awaitMaster(timeouts.master());
        }
        ClusterState met = service.await(
                state -> {
                    List<String> indices = select(state, selection);
                    return indices != null
                            && conditions.areMetBy(
                                    ClusterHealth.of(state, indices),
                                    state.nodes().size());
                },
                timeouts.acknowledge());
        ClusterState state = met == null ? service.state() : met;
        List<PendingChange> pending = local && !service.isMaster() ? List.of() : service.pendingTasks();
        return report(state, select(state, selection), met == null, pending, level);
    }

    /** Null while an index that is named does not exist. */
    private @Nullable List<String> select(ClusterState state, IndexSelection selection) {
        if (selection.expressions().isEmpty() && selection.options().equals(IndexOptions.STRICT_ALL)) {
            return List.copyOf(state.indices().keySet());
        }
        try {

            return names.resolver(state, IndexAccess.MONITOR).resolve(selection).stream()
                    .map(ResolvedIndex::name)
                    .toList();
        } catch (LarchException failure) {
            if (failure.is(ErrorCode.INDEX_NOT_FOUND)) {
                return null;
            }
            throw failure;
        }
    }

    private HealthReport report(
            ClusterState state,
            @Nullable List<String> selected,
            boolean timedOut,
            List<PendingChange> pending,
            Level level) {
        List<String> indices = selected == null ? List.of() : selected;
        ClusterHealth health = ClusterHealth.of(state, indices);
        long longestWait = pending.stream()
                .mapToLong(change -> change.timeInQueue().toMillis())
                .max()
                .orElse(0);
        List<HealthReport.OfIndex> details = level == Level.CLUSTER
                ? List.of()
                : indices.stream()
                        .filter(name -> names.guard().permits(name, IndexAccess.MONITOR))
                        .map(name -> ofIndex(state, name, level))
                        .toList();
        return new HealthReport(
                selected == null || service.masterId() == null ? HealthStatus.RED : health.status(),
                timedOut,
                state.nodes().size(),
                state.dataNodes().size(),
                health,
                pending.size(),
                Duration.ofMillis(longestWait),
                details);
    }

    private static HealthReport.OfIndex ofIndex(ClusterState state, String name, Level level) {
        List<ShardRouting> shards =
                level == Level.SHARDS ? state.routingOf(name).shards() : List.of();
        return new HealthReport.OfIndex(
                state.requireIndex(name),
                ClusterHealth.ofIndex(state, name),
                shards.stream().map(shard -> ClusterHealth.of(state, shard)).toList());
    }

    private record AwaitEvents() {}
}
