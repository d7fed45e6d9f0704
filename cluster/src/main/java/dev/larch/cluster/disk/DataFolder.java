package dev.larch.cluster.disk;

import dev.larch.cluster.placement.DiskUsage;
import dev.larch.common.concurrent.RandomIds;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.shard.definition.ShardId;
import java.io.File;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.random.RandomGenerator;
import java.util.regex.Pattern;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * A node's data folder, which one process holds at a time. {@code larch.json} states the format and the node's id; a
 * format that this version does not know is refused before anything is written.
 */
public final class DataFolder implements AutoCloseable {
    public static final int FORMAT = 2;

    /** It lacks only records that a node adds as it goes. Its version would erase dangling indices. */
    private static final int OLDEST_FORMAT = 1;

    private static final String MARKER = "larch.json";
    private static final String LOCK = "node.lock";
    private static final String MARKS = "synced";
    private static final Pattern SHARD_NUMBER = Pattern.compile("0|[1-9]\\d{0,3}");

    /** Closing any channel on a file drops the whole process's lock, so a second node in this JVM must not open it. */
    private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

    private final Path root;
    private final FileChannel lock;
    private final String nodeId;
    private final boolean forNode;
    private volatile @Nullable String joinedCluster;

    private DataFolder(Path root, FileChannel lock, boolean forNode, Supplier<String> newNodeId) throws IOException {
        this.root = root;
        this.lock = lock;
        this.forNode = forNode;
        if (forNode) {
            settleLastRun();
        }
        JsonObject marker = readMarker(root);
        if (marker == null) {
            nodeId = newNodeId.get();
            writeMarker(null);
        } else {
            JsonFields fields = marker.fields(MARKER);
            nodeId = fields.requiredString("node_id");
            joinedCluster = fields.string("joined_cluster");
            if (forNode && !Json.of(FORMAT).equals(marker.get("format"))) {
                writeMarker(joinedCluster);
            }
        }
        if (forNode) {
            // Whoever makes a file in one of these syncs no folder above it.
            DurableFiles.createFolders(root, "indices", MARKS);
        }
    }

    /**
     * A process that was killed may have renamed or created a file and not yet synced its folder. This run would build on
     * that, and a later power cut could undo it. The lock file is empty only after a node has closed it.
     */
    private void settleLastRun() throws IOException {
        if (lock.size() > 0) {
            DurableFiles.syncFoldersBelow(root);
            return;
        }
        try {
            lock.write(ByteBuffer.wrap(new byte[] {'\n'}));
        } catch (IOException failure) {
            // A node must start on a full disk, so that something can be deleted.
            LoggerFactory.getLogger(DataFolder.class).debug("Cannot note in [{}] that a node runs", root, failure);
        }
    }

    /** Opens the folder for a node. It is created if need be, and brought to the present format. */
    public static DataFolder open(Path folder, RandomGenerator random) {
        return open(folder, true, () -> RandomIds.next(random));
    }

    /** Locks a folder that a node has used, and changes nothing in it. */
    public static DataFolder openExisting(Path folder) {
        if (!Files.exists(folder.resolve(MARKER))) {
            throw notADataFolder(folder);
        }
        return open(folder, false, () -> {
            throw notADataFolder(folder);
        });
    }

    private static LarchException notADataFolder(Path folder) {
        return LarchException.illegalArgument("[" + folder + "] is not a data folder: it has no " + MARKER);
    }

    private static DataFolder open(Path folder, boolean forNode, Supplier<String> newNodeId) {
        Path root;
        try {
            readMarker(folder);
            DurableFiles.createFolder(folder);
            root = folder.toRealPath();
        } catch (IOException failure) {
            throw unusable(folder, failure);
        }
        if (!HELD.add(root)) {
            throw locked(root);
        }
        FileChannel channel = null;
        try {
            channel = FileChannel.open(root.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                throw locked(root);
            }
            return new DataFolder(root, channel, forNode, newNodeId);
        } catch (IOException | RuntimeException failure) {
            IOUtils.closeWhileHandlingException(channel);
            HELD.remove(root);
            throw failure instanceof LarchException ours ? ours : unusable(root, failure);
        }
    }

    private static @Nullable JsonObject readMarker(Path root) {
        JsonObject marker = DurableFiles.readJson(root.resolve(MARKER));
        if (marker == null) {
            if (Files.exists(root.resolve("nodes")) || Files.exists(root.resolve("indices"))) {
                throw ErrorCode.ILLEGAL_STATE.error("the data folder [" + root + "] has no " + MARKER
                        + " but holds data, perhaps of another server; choose an empty folder");
            }
        } else if (!Json.of(FORMAT).equals(marker.get("format"))
                && !Json.of(OLDEST_FORMAT).equals(marker.get("format"))) {
            throw ErrorCode.ILLEGAL_STATE.error("the data folder [" + root + "] has format [" + marker.get("format")
                    + "], and this version of Larch reads [" + OLDEST_FORMAT + "] to [" + FORMAT
                    + "]; use the version that wrote it");
        }
        return marker;
    }

    private void writeMarker(@Nullable String clusterUuid) {
        JsonObject marker = JsonObject.builder()
                .put("format", FORMAT)
                .put("node_id", nodeId)
                .putIfPresent("joined_cluster", clusterUuid)
                .build();
        DurableFiles.replace(root.resolve(MARKER), JsonText.bytes(marker));
    }

    private static LarchException locked(Path root) {
        return ErrorCode.ILLEGAL_STATE.error("the data folder [" + root + "] is locked by another Larch node");
    }

    private static LarchException unusable(Path root, Exception failure) {
        String why = failure instanceof FileAlreadyExistsException ? "it is not a folder" : failure.toString();
        return ErrorCode.IO.error("cannot use the data folder [" + root + "]: " + why);
    }

    public Path root() {
        return root;
    }

    public String nodeId() {
        return nodeId;
    }

    /** The UUID of the cluster of several nodes that this folder belongs to; null if it has only served alone. */
    public @Nullable String joinedCluster() {
        return joinedCluster;
    }

    public synchronized void recordJoined(String clusterUuid) {
        if (joinedCluster == null) {
            writeMarker(clusterUuid);
            joinedCluster = clusterUuid;
        }
    }

    public Path stateFolder() {
        return root.resolve("state");
    }

    /** Where the replicated logs are. */
    public Path groupsFolder() {
        return root.resolve("groups");
    }

    public Path indicesFolder() {
        return root.resolve("indices");
    }

    public Path shardFolder(ShardId shard) {
        return indicesFolder().resolve(shard.indexUuid()).resolve(String.valueOf(shard.number()));
    }

    /** The numbers of the shards of an index that have a folder, in order. */
    public List<Integer> shardNumbers(String indexUuid) {
        return DurableFiles.list(indicesFolder().resolve(indexUuid)).stream()
                .filter(name -> SHARD_NUMBER.matcher(name).matches())
                .map(Integer::valueOf)
                .sorted()
                .toList();
    }

    /** The folders of all shards that have one. */
    public List<Path> shardFolders() {
        return DurableFiles.list(indicesFolder()).stream()
                .flatMap(uuid -> shardNumbers(uuid).stream().map(number -> shardFolder(new ShardId("", uuid, number))))
                .toList();
    }

    /** The mark of the cluster state's local log. Marks have a folder of their own, to outlast what they vouch for. */
    public Path stateMark() {
        return root.resolve(MARKS).resolve("state");
    }

    /** The mark of a shard's local log. */
    public Path shardMark(ShardId shard) {
        return root.resolve(MARKS).resolve(shard.indexUuid() + "." + shard.number());
    }

    /** The numbers of the shards that have a mark, by the UUID of their index. */
    public Map<String, Set<Integer>> markedShards() {
        Map<String, Set<Integer>> shards = new TreeMap<>();
        for (String name : DurableFiles.list(root.resolve(MARKS))) {
            int dot = name.lastIndexOf('.');
            String number = name.substring(dot + 1);
            if (dot > 0 && SHARD_NUMBER.matcher(number).matches()) {
                shards.computeIfAbsent(name.substring(0, dot), _ -> new TreeSet<>())
                        .add(Integer.valueOf(number));
            }
        }
        return shards;
    }

    public DiskUsage diskUsage() {
        File folder = root.toFile();
        return new DiskUsage(folder.getTotalSpace(), folder.getUsableSpace());
    }

    @Override
    public void close() {
        if (lock.isOpen()) {
            IOUtils.closeWhileHandlingException(forNode ? () -> lock.truncate(0) : null, lock);
            HELD.remove(root);
        }
    }
}
