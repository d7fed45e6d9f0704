package dev.larch.node.admin;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.group.GroupFigures;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.ShardGroup;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.concurrent.Futures;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.concurrent.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Finds what takes no writes. The cluster state cannot tell whether a group has a leader, so the voters are asked. */
public final class Outages {
    private static final Duration ANSWER_WAIT = Duration.ofSeconds(2);

    private final ClusterService service;
    private final NodeCalls calls;
    private final Scheduler scheduler;

    public Outages(ClusterService service, NodeCalls calls, Scheduler scheduler, Supplier<GroupFigures> localGroups) {
        this.service = service;
        this.calls = calls;
        this.scheduler = scheduler;
        calls.register(ReadGroups.class, Pool.VIRTUAL, _ -> localGroups.get());
    }

    /** The cluster at one moment. */
    public static final class Survey {
        private final ClusterState state;
        private final boolean hasMaster;
        private final Set<String> ledGroups = new HashSet<>();
        private final Map<String, Set<String>> runningByGroup = new HashMap<>();

        public Survey(ClusterState state, boolean hasMaster) {
            this.state = state;
            this.hasMaster = hasMaster;
        }

        void add(String nodeId, GroupFigures figures) {
            for (GroupFigures.Member member : figures.members()) {
                runningByGroup
                        .computeIfAbsent(member.group(), _ -> new HashSet<>())
                        .add(nodeId);
                if (member.role() == GroupFigures.Role.LEADER) {
                    ledGroups.add(member.group());
                }
            }
        }

        public ClusterState state() {
            return state;
        }

        public @Nullable Outage ofCluster() {
            return hasMaster ? null : Outage.noMaster(state);
        }

        public @Nullable Outage of(String index, ShardRouting shard) {
            Outage ofState = Outage.of(state, index, shard);
            ShardGroup group = shard.group();
            // A sole voter may have gone back to a local log before the state says so.
            boolean leaderless = group != null && group.voters().size() > 1 && !ledGroups.contains(group.id());
            if (group != null
                    && leaderless
                    && (ofState == null || ofState.cause() == Outage.Cause.PRIMARY_INITIALIZING)) {
                return Outage.noLeader(state, index, shard, runningByGroup.getOrDefault(group.id(), Set.of()));
            }
            return ofState;
        }
    }

    /** A node that does not answer in time counts as having no members. */
    public Survey survey() {
        ClusterState state = service.state();
        Survey survey = new Survey(state, service.masterId() != null);
        Map<String, CompletableFuture<GroupFigures>> answers = new HashMap<>();
        state.routing().values().stream()
                .flatMap(index -> index.shards().stream())
                .map(ShardRouting::group)
                .filter(Objects::nonNull)
                .flatMap(group -> group.voters().stream())
                .filter(state.nodes()::containsKey)
                .forEach(voter -> answers.computeIfAbsent(voter, this::ask));
        answers.forEach((nodeId, answer) -> survey.add(nodeId, Futures.await(answer)));
        return survey;
    }

    private CompletableFuture<GroupFigures> ask(String nodeId) {
        CompletableFuture<GroupFigures> answer =
                calls.send(nodeId, new ReadGroups()).exceptionally(_ -> GroupFigures.NONE);
        return scheduler.completeOnTimeout(answer, GroupFigures.NONE, ANSWER_WAIT);
    }

    private record ReadGroups() implements Call<GroupFigures> {}
}
