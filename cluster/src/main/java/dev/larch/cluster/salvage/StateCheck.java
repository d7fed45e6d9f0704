package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.log.LogSurvey;
import dev.larch.cluster.service.SingleNode;
import dev.larch.cluster.service.StoredState;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.concurrent.SystemRandom;
import dev.larch.common.error.LarchException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the cluster state in a data folder as far as it is whole. */
final class StateCheck {
    private static final String SUBJECT = "The cluster state";

    private final DataFolder data;
    private final boolean alone;
    private final List<String> problems = new ArrayList<>();
    private final StoredState stored;
    private @Nullable LogSurvey log;

    StateCheck(DataFolder data) {
        this.data = data;
        GroupCheck group = new GroupCheck(data, data.stateFolder());
        this.alone = data.joinedCluster() == null && !group.isMember();
        this.stored = readCheckpoint();
        if (alone) {
            readLog();
        } else {
            Stream.ofNullable(group.dataProblem(stored.checkpointPosition())).forEach(problems::add);
            Stream.ofNullable(group.logProblem()).forEach(problems::add);
        }
    }

    private StoredState readCheckpoint() {
        try {
            return new StoredState(data.stateFolder());
        } catch (LarchException failure) {
            if (!StoredState.isDamage(failure)) {
                throw failure;
            }
            problems.add(failure.reason());
            return StoredState.ignoringCheckpoint(data.stateFolder());
        }
    }

    private void readLog() {
        long synced = SingleNode.syncedReach(data).position();
        log = new LogSurvey(SingleNode.logFolder(data), stored.checkpointPosition(), synced, this::apply);
        if (log.damage() != null) {
            problems.add(log.damage());
        } else if (state().version() == 0
                && !DurableFiles.list(data.indicesFolder()).isEmpty()) {
            problems.add("the data folder holds indices but its cluster state is missing");
        }
    }

    private void apply(long position, long term, byte[] entry) {
        var _ = stored.sequence(position, term, stored.decode(entry)).get();
    }

    /** On a node among others it is only the last checkpoint. */
    ClusterState state() {
        return stored.state();
    }

    /** Whether the state is the one that the node would start from. */
    boolean isComplete() {
        return alone;
    }

    Optional<Damage> damage() {
        if (problems.isEmpty()) {
            return Optional.empty();
        }
        LogSurvey survey = log;
        if (survey == null) {
            String advice = "Start the node: it gets the state again from the master. If no other master-eligible "
                    + "node is left, import this folder's indices into a new cluster as dangling indices.";
            return Optional.of(new Damage(SUBJECT, problems, List.of(advice), null));
        }
        return Optional.of(new Damage(SUBJECT, problems, loss(survey), dropped -> drop(survey, dropped)));
    }

    private List<String> loss(LogSurvey survey) {
        String kinds = "settings, aliases, templates, pipelines, scripts, repositories and jobs";
        String changes = state().version() == 0
                ? "the whole state: the cluster's UUID, and its " + kinds
                : "the changes after version " + state().version() + " (at least " + Math.max(1, survey.lostEntries())
                        + "), which may concern indices, " + kinds;
        return List.of(changes, "no document: indices that the state forgets are kept, and can be imported");
    }

    /** The new checkpoint stands at the mark, so the log that follows it is whole by every measure. */
    private void drop(LogSurvey survey, DroppedFiles dropped) {
        ClusterState left = state().version() == 0
                ? ClusterState.EMPTY
                        .withClusterUuid(RandomIds.next(SystemRandom.INSTANCE))
                        .withVersion(1)
                : withDefinitionsOfFolders(state());
        Path checkpoint = StoredState.fileIn(data.stateFolder());
        if (Files.exists(checkpoint)) {
            dropped.copy(checkpoint);
        }
        long position = Math.max(1, survey.position() + survey.lostEntries());
        DurableFiles.replace(checkpoint, StoredState.encodeCheckpoint(left, position));
        dropped.move(SingleNode.logFolder(data));
    }

    /** Documents were indexed under the lost changes, so an index's own folder knows its mapping better. */
    private ClusterState withDefinitionsOfFolders(ClusterState state) {
        ClusterState changed = state;
        for (IndexMetadata index : state.indices().values()) {
            IndexMetadata own = FolderIndex.read(data, index.uuid()).definition();
            if (own != null
                    && (own.mappingVersion() > index.mappingVersion()
                            || (own.mappingVersion() == index.mappingVersion() && own.version() > index.version()))) {
                changed = changed.withIndex(own);
            }
        }
        return changed;
    }
}
