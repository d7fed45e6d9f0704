package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeAnswer;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.cluster.state.ClusterState;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.text.Wildcards;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.node.names.ResolvedIndex;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.RunningSnapshot;
import dev.larch.node.repository.SnapshotInfo;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** Lists snapshots, finished and running, and tells how far each of their shards has come. */
public final class SnapshotListing {
    private static final String CURRENT = "_current";

    private final ClusterService service;
    private final NodeCalls nodeCalls;
    private final Repositories repositories;

    /** A snapshot with its shards by index name, in order of number. */
    public record SnapshotStatus(String repository, SnapshotInfo info, Map<String, List<ShardProgress>> shards) {}

    SnapshotListing(ClusterService service, NodeCalls nodeCalls, Repositories repositories) {
        this.service = service;
        this.nodeCalls = nodeCalls;
        this.repositories = repositories;
        nodeCalls.register(ListSnapshots.class, Pool.VIRTUAL, this::listOnMaster);
        nodeCalls.register(
                ReadStatus.class,
                Pool.VIRTUAL,
                call -> listOnMaster(call.snapshots()).stream()
                        .map(info -> statusOf(call.snapshots().repository(), info))
                        .toList());
    }

    /** The oldest first. A pattern may also be {@code _all} or {@code _current}. */
    public List<SnapshotInfo> list(
            String repository, List<String> patterns, boolean ignoreUnavailable, Duration masterTimeout) {
        return service.onMaster(new ListSnapshots(repository, patterns, ignoreUnavailable), masterTimeout);
    }

    /** Without a pattern, the running snapshots; without a repository, those of all repositories. */
    public List<SnapshotStatus> status(
            @Nullable String repository, List<String> patterns, boolean ignoreUnavailable, Duration masterTimeout) {
        if (repository != null && !patterns.isEmpty()) {
            return service.onMaster(
                    new ReadStatus(new ListSnapshots(repository, patterns, ignoreUnavailable)), masterTimeout);
        }
        return RunningSnapshot.all(service.state()).stream()
                .filter(snapshot -> repository == null
                        || repository.equals("_all")
                        || snapshot.repository().equals(repository))
                .map(snapshot -> statusOf(snapshot.repository(), snapshot.info()))
                .toList();
    }

    private List<SnapshotInfo> listOnMaster(ListSnapshots request) {
        return select(
                all(service.state(), repositories.open(request.repository())),
                request.repository(),
                request.patterns(),
                request.ignoreUnavailable());
    }

    /** The state must be read before the repository, or a snapshot that ends in between would be in neither. */
    static List<SnapshotInfo> all(ClusterState state, Repository repository) {
        Map<String, SnapshotInfo> byUuid = new LinkedHashMap<>();
        repository.list().forEach(info -> byUuid.put(info.uuid(), info));
        RunningSnapshot.all(state).stream()
                .filter(snapshot ->
                        snapshot.repository().equals(repository.settings().name()))
                .forEach(snapshot -> byUuid.put(snapshot.info().uuid(), snapshot.info()));
        return List.copyOf(byUuid.values());
    }

    static List<SnapshotInfo> select(
            List<SnapshotInfo> all, String repository, List<String> patterns, boolean ignoreUnavailable) {
        for (String pattern : patterns) {
            boolean plainName = !Wildcards.isPattern(pattern) && !pattern.equals("_all") && !pattern.equals(CURRENT);
            if (plainName
                    && !ignoreUnavailable
                    && all.stream().noneMatch(info -> info.name().equals(pattern))) {
                throw SnapshotNames.missing(repository, pattern);
            }
        }
        return all.stream()
                .filter(info -> patterns.contains("_all")
                        || Wildcards.matchesAny(patterns, info.name())
                        || (patterns.contains(CURRENT) && info.state() == SnapshotInfo.State.IN_PROGRESS))
                .toList();
    }

    private SnapshotStatus statusOf(String repository, SnapshotInfo info) {
        Map<String, List<ShardProgress>> shards = new TreeMap<>();
        if (info.state() != SnapshotInfo.State.IN_PROGRESS) {
            repositories
                    .open(repository)
                    .contents(info.uuid())
                    .shards()
                    .forEach((index, list) -> shards.put(
                            index, list.stream().map(ShardProgress::of).toList()));
            return new SnapshotStatus(repository, info, shards);
        }
        ClusterState state = service.state();
        Map<ShardId, ShardProgress> begun = new HashMap<>();
        for (NodeAnswer<Map<ShardId, ShardProgress>> answer :
                nodeCalls.onEach(state.nodes().keySet(), new ShardCopier.ReadProgress(info.uuid()))) {
            if (answer.value() != null) {
                answer.value()
                        .forEach((shard, progress) -> begun.merge(
                                shard,
                                progress,
                                BinaryOperator.maxBy(Comparator.comparingLong(ShardProgress::startMillis))));
            }
        }
        info.indices().stream()
                .map(state::index)
                .filter(Objects::nonNull)
                .forEach(index -> shards.put(
                        index.name(),
                        ResolvedIndex.shardsOf(index).stream()
                                .map(shard -> begun.getOrDefault(shard, ShardProgress.WAITING))
                                .toList()));
        return new SnapshotStatus(repository, info, shards);
    }

    private record ListSnapshots(String repository, List<String> patterns, boolean ignoreUnavailable)
            implements Call<List<SnapshotInfo>> {}

    private record ReadStatus(ListSnapshots snapshots) implements Call<List<SnapshotStatus>> {}
}
