package dev.larch.node.snapshots;

import dev.larch.cluster.call.Call;
import dev.larch.common.concurrent.Pool;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.text.LogText;
import dev.larch.node.core.NodeCore;
import dev.larch.node.snapshots.repository.RepositoryFolder;
import dev.larch.node.snapshots.repository.RepositoryLock;
import dev.larch.node.snapshots.repository.SnapshotInfo;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Deletes snapshots, and the blobs that no other snapshot lists. Removing blobs waits for running snapshots. */
public final class SnapshotDeletion {
    private static final Logger LOG = LoggerFactory.getLogger(SnapshotDeletion.class);

    private final NodeCore core;
    private final Repositories repositories;
    private final RunningSnapshots running;

    SnapshotDeletion(NodeCore core, Repositories repositories, RunningSnapshots running) {
        this.core = core;
        this.repositories = repositories;
        this.running = running;
        core.cluster().nodeCalls().register(DeleteSnapshots.class, Pool.VIRTUAL, this::deleteOnMaster);
    }

    /** Takes names and patterns, and aborts a snapshot that is running. With none it only removes garbage. */
    public RepositoryFolder.Swept delete(String repository, List<String> patterns, Duration masterTimeout) {
        return core.cluster().service().onMaster(new DeleteSnapshots(repository, patterns), masterTimeout);
    }

    private RepositoryFolder.Swept deleteOnMaster(DeleteSnapshots request) {
        RepositoryFolder folder = repositories.open(request.repository());
        folder.settings().requireWritable("delete snapshots");
        Map<String, SnapshotInfo> doomed = new LinkedHashMap<>();
        SnapshotListing.select(
                        SnapshotListing.all(core.state(), folder), request.repository(), request.patterns(), false)
                .forEach(info -> doomed.put(info.uuid(), info));
        for (RestoreSource source : RestoreSource.inUse(core.state())) {
            if (doomed.containsKey(source.snapshotUuid())) {
                throw ErrorCode.CONCURRENT_SNAPSHOT_EXECUTION.error("[" + request.repository() + ":" + source.snapshot()
                        + "] cannot delete snapshot during a restore in progress");
            }
        }
        for (SnapshotInfo info : doomed.values()) {
            if (info.state() == SnapshotInfo.State.IN_PROGRESS) {
                running.abort(info.uuid());
            }
            folder.remove(info.uuid());
            LOG.info("Snapshot [{}] was deleted", LogText.brief(request.repository() + ":" + info.name()));
        }
        try (RepositoryLock _ = RepositoryLock.acquire(folder.settings(), false, running::requireOpen)) {
            return folder.sweep();
        }
    }

    private record DeleteSnapshots(String repository, List<String> patterns) implements Call<RepositoryFolder.Swept> {}
}
