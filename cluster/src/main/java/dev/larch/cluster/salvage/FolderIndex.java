package dev.larch.cluster.salvage;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DefinitionFile;
import dev.larch.cluster.group.GroupFile;
import dev.larch.cluster.log.LogSurvey;
import dev.larch.cluster.log.Reach;
import dev.larch.cluster.log.SyncedMark;
import dev.larch.cluster.machine.ShardMachine;
import dev.larch.cluster.shards.CopyFiles;
import dev.larch.cluster.state.IndexKey;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.commit.StoredCommit;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.entry.ShardEntry;
import dev.larch.index.shard.entry.SwitchMapping;
import dev.larch.index.shard.entry.WriteBatch;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * An index as its folder alone describes it.
 *
 * @param definition with the newest mapping that any of the copies has used; null if the folder has none
 */
public record FolderIndex(@Nullable IndexMetadata definition, List<Copy> copies) {
    /** How far the files of one shard go. The position of a replicated copy is that of its commit. */
    public record Copy(int shard, long generation, long position, long term) {}

    /** Reads the commits and the local logs, as far as they can be read. None of the shards may be open. */
    public static FolderIndex read(DataFolder data, String uuid) {
        Reader reader = new Reader(data, definitionIn(data, uuid));
        List<Copy> copies = new ArrayList<>();
        for (int number : data.shardNumbers(uuid)) {
            ShardId id = new ShardId("", uuid, number);
            CopyFiles files = new CopyFiles(id, data);
            if (Files.exists(Shard.indexFolder(files.folder())) || Files.exists(files.logFolder())) {
                copies.add(reader.read(id));
            }
        }
        return new FolderIndex(reader.definition, copies);
    }

    /** The definition as it was last written. The name of the folder is the UUID, also if it was renamed. */
    public static @Nullable IndexMetadata definitionIn(DataFolder data, String uuid) {
        IndexMetadata index = DefinitionFile.read(data.indicesFolder().resolve(uuid));
        return index == null ? null : index.renamed(new IndexKey(index.name(), uuid));
    }

    /** The definition is written a moment after a change, so a shard may have used a mapping that it lacks. */
    private static final class Reader {
        private final DataFolder data;
        private @Nullable IndexMetadata definition;

        Reader(DataFolder data, @Nullable IndexMetadata definition) {
            this.data = data;
            this.definition = definition;
        }

        Copy read(ShardId id) {
            CopyFiles files = new CopyFiles(id, data);
            Reach marked = SyncedMark.read(files.markFile());
            long generation = marked == null ? 0 : marked.generation();
            long position = 0;
            long term = 1;
            try {
                GroupFile group = GroupFile.read(files.folder());
                generation = Math.max(
                        generation, group == null ? 0 : group.identity().generation());
                StoredCommit commit = StoredCommit.read(files.folder());
                if (commit != null) {
                    position = commit.position();
                    term = commit.primaryTerm();
                    useMapping(commit.mappingVersion(), commit.mappings());
                }
                LogSurvey log = new LogSurvey(files.logFolder(), position, 0, (_, _, entry) -> visit(entry));
                return new Copy(id.number(), generation, log.position(), Math.max(term, log.term()));
            } catch (LarchException _) {
                // It ranks below a whole copy, and says what is wrong when it is opened.
                return new Copy(id.number(), generation, -1, term);
            }
        }

        private void visit(byte[] entry) {
            ShardEntry decoded = ShardMachine.read(entry);
            if (decoded instanceof WriteBatch batch && batch.mappings() != null) {
                useMapping(batch.mappingVersion(), batch.mappings());
            } else if (decoded instanceof SwitchMapping switched) {
                if (definition != null && switched.mappingVersion() > definition.mappingVersion()) {
                    definition = definition.withSettings(switched.plan().applyTo(definition.settings()));
                }
                useMapping(switched.mappingVersion(), switched.mappings());
            }
        }

        private void useMapping(long version, JsonObject mappings) {
            IndexMetadata index = definition;
            if (index != null && version > index.mappingVersion()) {
                definition = new IndexMetadata(
                        index.name(),
                        index.uuid(),
                        index.settings(),
                        mappings,
                        index.aliases(),
                        index.numberOfShards(),
                        index.routingShards(),
                        index.closed(),
                        index.rollovers(),
                        index.settingsVersion(),
                        version,
                        index.aliasesVersion());
            }
        }
    }
}
