package dev.larch.node.snapshots;

import dev.larch.cluster.state.RecoverySource;
import dev.larch.cluster.state.SectionCatalog;
import dev.larch.common.settings.Setting;
import dev.larch.node.core.NodeCore;
import dev.larch.node.indices.Indices;
import dev.larch.node.snapshots.repository.RepositorySettings;
import java.util.List;

/**
 * Snapshots to a shared folder. The master reads and writes the lists of a repository, and the nodes with the shards
 * copy the files.
 */
public final class Snapshots implements AutoCloseable {
    public static final List<Setting<?>> SETTINGS = List.of(RepositorySettings.ROOTS);

    private final Repositories repositories;
    private final RunningSnapshots running;
    private final SnapshotCreation creation;
    private final SnapshotDeletion deletion;
    private final SnapshotListing listing;
    private final Restores restores;

    public Snapshots(NodeCore core, Indices indices, SectionCatalog sections) {
        repositories = new Repositories(core, indices);
        running = new RunningSnapshots(core, repositories);
        Throttles throttles = new Throttles();
        creation = new SnapshotCreation(
                core,
                indices,
                repositories,
                running,
                new ShardCopier(core, repositories, running, throttles),
                sections);
        deletion = new SnapshotDeletion(core, repositories, running);
        listing = new SnapshotListing(core, repositories);
        restores = new Restores(core, indices, repositories, sections);
        core.cluster()
                .localShards()
                .setFiller(RecoverySource.Kind.SNAPSHOT, new SnapshotFiller(repositories, throttles));
    }

    public Repositories repositories() {
        return repositories;
    }

    public SnapshotCreation creation() {
        return creation;
    }

    public SnapshotDeletion deletion() {
        return deletion;
    }

    public SnapshotListing listing() {
        return listing;
    }

    public Restores restores() {
        return restores;
    }

    @Override
    public void close() {
        running.stop();
    }
}
