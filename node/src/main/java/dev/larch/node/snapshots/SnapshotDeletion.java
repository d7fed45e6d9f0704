package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.cluster.call.NodeCalls;
import dev.larch.cluster.service.ClusterService;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.LogText;
import dev.larch.node.repository.Repository;
import dev.larch.node.repository.SnapshotInfo;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes snapshots, and the blobs that no other snapshot lists. Removing blobs waits for running snapshots. */
public final class SnapshotDeletion {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotDeletion.class);

    private final ClusterService service;
    private final Repositories repositories;
    private final RunningSnapshots running;

    SnapshotDeletion(ClusterService service, NodeCalls nodeCalls, Repositories repositories, RunningSnapshots running) {
        this.service = service;
        this.repositories = repositories;
        this.running = running;
        nodeCalls.register(DeleteSnapshots.class, Pool.VIRTUAL, this::deleteOnMaster);
    }

    /** Takes names and patterns, and aborts a snapshot that is running. With none it only removes garbage. */
    public Repository.Swept delete(String repository, List<String> patterns, Duration masterTimeout) {
        return service.onMaster(new DeleteSnapshots(repository, patterns), masterTimeout);
    }

    private Repository.Swept deleteOnMaster(DeleteSnapshots request) {
        Repository repository = repositories.open(request.repository());
        repository.settings().requireWritable("delete snapshots");
        Map<String, SnapshotInfo> doomed = new LinkedHashMap<>();
        SnapshotListing.select(
                        SnapshotListing.all(service.state(), repository),
                        request.repository(),
                        request.patterns(),
                        false)
                .forEach(info -> doomed.put(info.uuid(), info));
        for (RestoreSource source : RestoreSource.inUse(service.state())) {
            if (doomed.containsKey(source.snapshotUuid())) {
                throw ErrorCode.CONCURRENT_SNAPSHOT_EXECUTION.error("[" + request.repository() + ":" + source.snapshot()
                        + "] cannot delete snapshot during a restore in progress");
            }
        }
        for (SnapshotInfo info : doomed.values()) {
            if (info.state() == SnapshotInfo.State.IN_PROGRESS) {
                running.abort(info.uuid());
            }
            repository.remove(info.uuid());
            LOG.info("Snapshot [{}] was deleted", LogText.brief(request.repository() + ":" + info.name()));
        }
        return running.sweep(repository);
    }

    private record DeleteSnapshots(String repository, List<String> patterns) implements Call<Repository.Swept> {}
}
