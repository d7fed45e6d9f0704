package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DroppedFiles;
import dev.larch.cluster.log.LogSurvey;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.cluster.shards.CopyFiles;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.ShardMigration;
import dev.larch.index.shard.commit.StoredCommit;
import dev.larch.index.shard.definition.ShardId;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads every file of one shard copy, and works out what is left without the damaged ones. */
final class ShardCheck {
    private static final String HEALS =
            "nothing for good if another node has a whole copy; this node then heals without any dropping";

    private final DataFolder data;
    private final ShardId id;
    private final @Nullable IndexMetadata index;
    private final CopyFiles files;
    private final GroupCheck group;
    private final Reach expected;
    private final List<String> problems = new ArrayList<>();
    private final List<String> loss = new ArrayList<>();
    private @Nullable StoredCommit commit;
    private boolean commitLost;
    private List<StoredCommit.DamagedSegment> damagedSegments = List.of();

    /** The position of the commit that is left, or of the empty one that takes its place. */
    private long commitPosition;

    private @Nullable LogSurvey log;

    /**
     * @param index the definition, if any is known
     * @param recorded what the cluster state knows of the copy's data
     */
    ShardCheck(DataFolder data, ShardId id, @Nullable IndexMetadata index, Reach recorded) {
        this.data = data;
        this.id = id;
        this.index = index;
        this.files = new CopyFiles(id, data);
        this.group = new GroupCheck(data, files.folder());
        Reach marked = SyncedMark.read(files.markFile());
        this.expected = marked != null && marked.generation() >= recorded.generation() ? marked : recorded;
    }

    Optional<Damage> damage() {
        if (group.isMember()) {
            return damageOfReplicated();
        }
        if (!expected.isNothing() && !Files.isDirectory(files.folder())) {
            problems.add("it has held data, but its folder is missing");
            loss.add("every document of this copy, which would start empty");
            if (data.joinedCluster() != null) {
                loss.add(HEALS);
            }
        } else {
            checkLucene(expected);
            checkLog();
        }
        return problems.isEmpty() ? Optional.empty() : Optional.of(new Damage(subject(), problems, loss, this::drop));
    }

    private String subject() {
        return "Shard " + id + " in indices/" + id.indexUuid() + "/" + id.number();
    }

    /** Whole data beside a damaged log is left alone, since a forced primary makes use of what the log still has. */
    private Optional<Damage> damageOfReplicated() {
        if (!group.lacksData()) {
            checkLucene(Reach.nothing(0));
            Stream.ofNullable(group.dataProblem(commitPosition)).forEach(problems::add);
        }
        boolean dataIsWhole = problems.isEmpty();
        Stream.ofNullable(group.logProblem()).forEach(problems::add);
        if (problems.isEmpty()) {
            return Optional.empty();
        }
        if (dataIsWhole) {
            String advice = "Start the node: it gets the log again from the shard's leader. If the shard has lost its "
                    + "majority, allocate_stale_primary goes on from what a copy can still read.";
            return Optional.of(new Damage(subject(), problems, List.of(advice), null));
        }
        loss.add("this node's log of the shard, with any writes since its last commit");
        loss.add(HEALS);
        return Optional.of(new Damage(subject(), problems, loss, this::drop));
    }

    private void checkLucene(Reach reach) {
        try {
            commit = files.readCommit(reach);
        } catch (LarchException failure) {
            if (!failure.is(ErrorCode.CORRUPT_INDEX)) {
                throw failure;
            }
            loseCommit(failure.reason());
        }
        if (commit != null) {
            commitPosition = commit.position();
            damagedSegments = commit.findDamage();
        }
        for (StoredCommit.DamagedSegment segment : damagedSegments) {
            problems.add("the segment [" + segment.name() + "] is damaged: " + segment.problem());
            loss.add("the " + segment.documents() + " documents of the segment [" + segment.name() + "]");
        }
    }

    private void loseCommit(String problem) {
        commitLost = true;
        problems.add(problem);
        loss.add("every document from before the last flush");
    }

    private void checkLog() {
        if (commit == null) {
            // Without a log, what is missing may never have been committed, and counts as entries.
            commitPosition = LogSurvey.start(files.logFolder(), 0);
            if (commitPosition > 0 && !commitLost) {
                loseCommit(StoredCommit.lost(files.folder()).reason());
            }
        }
        log = new LogSurvey(files.logFolder(), commitPosition, expected.position(), LogSurvey.Visitor.NONE);
        if (log.damage() != null) {
            problems.add(log.damage());
            loss.add("the log after entry " + log.position() + ": at least " + Math.max(1, log.lostEntries())
                    + " entries, each a write or a batch of writes");
        }
    }

    /** The mark is lowered last, so a repair that is cut short still counts as damage. */
    private void drop(DroppedFiles dropped) {
        group.drop(dropped);
        dropped.move(ShardMigration.folderIn(files.folder()));
        if (commit != null && !damagedSegments.isEmpty()) {
            commit.commitWithout(damagedSegments);
            damagedSegments.forEach(segment -> segment.files().forEach(dropped::move));
        } else if (commit == null && (commitLost || !group.isMember())) {
            startEmpty(dropped);
        }
        if (log != null && log.damage() != null) {
            log.cut(dropped::copy);
        }
        if (StoredCommit.exists(files.folder())) {
            files.replaceMark(new Reach(expected.generation(), log == null ? commitPosition : log.position(), true));
        }
    }

    /** Only the first entry of a log carries the mapping, so a commit for later ones must have it. */
    private void startEmpty(DroppedFiles dropped) {
        dropped.move(Shard.indexFolder(files.folder()));
        if (index == null || commitPosition == 0) {
            StoredCommit.writeEmpty(files.folder(), commitPosition, -1, JsonObject.EMPTY);
        } else {
            StoredCommit.writeEmpty(files.folder(), commitPosition, index.mappingVersion(), index.mappings());
        }
    }
}
