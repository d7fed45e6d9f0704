package dev.larch.cluster.shards;

import dev.larch.cluster.disk.DataFolder;
import dev.larch.cluster.disk.DefinitionFile;
import dev.larch.cluster.disk.DurableFiles;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.LarchException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the definition in the folder of each index on this node up to date, and removes the folder in the end. */
final class IndexFolders {
    private static final Logger LOG = LoggerFactory.getLogger(IndexFolders.class);
    private static final int LOCKS = 64;

    private final DataFolder data;
    private final List<Object> locks = Stream.generate(Object::new).limit(LOCKS).toList();
    private final Map<String, IndexMetadata> stored = new ConcurrentHashMap<>();

    IndexFolders(DataFolder data) {
        this.data = data;
    }

    /** Gives a folder its first definition. That is not synced, to keep a new index cheap; {@link #store} follows. */
    void begin(IndexMetadata index) {
        Path file = DefinitionFile.in(folderOf(index.uuid()));
        synchronized (lockOf(index.uuid())) {
            try {
                if (!Files.exists(file)) {
                    stored.remove(index.uuid());
                    Files.write(file, DefinitionFile.encode(index));
                }
            } catch (IOException failure) {
                LOG.debug("Cannot write [{}] yet", file, failure);
            }
        }
    }

    boolean isStored(IndexMetadata index) {
        return index.equals(stored.get(index.uuid()));
    }

    /** Makes the definition durable, if the index has a shard here. That also mends a damaged one. */
    void store(IndexMetadata index) {
        Path folder = folderOf(index.uuid());
        synchronized (lockOf(index.uuid())) {
            if (isStored(index) || data.shardNumbers(index.uuid()).isEmpty()) {
                return;
            }
            byte[] content = DefinitionFile.encode(index);
            try {
                if (Arrays.equals(content, DefinitionFile.content(folder))) {
                    IOUtils.fsync(DefinitionFile.in(folder), false);
                    IOUtils.fsync(folder, true);
                } else {
                    DurableFiles.replace(DefinitionFile.in(folder), content);
                }
                stored.put(index.uuid(), index);
            } catch (IOException | LarchException failure) {
                // The disk is probably full, which is told of elsewhere. The next turn tries again.
                LOG.debug("Cannot store the definition of [{}]", index.name(), failure);
            }
        }
    }

    /** Removes the folder of a deleted index, once no shard is left in it. */
    void removeIfVacant(String uuid) {
        synchronized (lockOf(uuid)) {
            stored.remove(uuid);
            if (data.shardNumbers(uuid).isEmpty()) {
                DurableFiles.delete(folderOf(uuid));
            }
        }
    }

    private Path folderOf(String uuid) {
        return data.indicesFolder().resolve(uuid);
    }

    private Object lockOf(String uuid) {
        return locks.get(Math.floorMod(uuid.hashCode(), LOCKS));
    }
}
