package dev.larch.node.access;

import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import java.util.List;
import java.util.stream.Collectors;

/** A setting that forbids some kinds of access to an index, or to the whole cluster. Clients know each by its number. */
public enum Block {
    READ_ONLY(
            5,
            "index.blocks.read_only",
            "index read-only (api)",
            "Forbids writes and any change of the index.",
            IndexAccess.WRITE,
            IndexAccess.METADATA_WRITE,
            IndexAccess.DELETE),
    READ(7, "index.blocks.read", "index read (api)", "Forbids reading documents.", IndexAccess.READ),
    WRITE(8, "index.blocks.write", "index write (api)", "Forbids writing documents.", IndexAccess.WRITE),
    METADATA(
            9,
            "index.blocks.metadata",
            "index metadata (api)",
            "Forbids reading and changing settings, mappings and aliases.",
            IndexAccess.METADATA_READ,
            IndexAccess.METADATA_WRITE,
            IndexAccess.DELETE),
    READ_ONLY_ALLOW_DELETE(
            12,
            "index.blocks.read_only_allow_delete",
            "disk usage exceeded flood-stage watermark, index has read-only-allow-delete block",
            "Like read_only, but the index can be deleted. It is set and cleared as a disk fills and empties.",
            IndexAccess.WRITE,
            IndexAccess.METADATA_WRITE),
    CLUSTER_READ_ONLY(
            6,
            "cluster.blocks.read_only",
            "cluster read-only (api)",
            "Forbids all writes and all changes of indices.",
            IndexAccess.WRITE,
            IndexAccess.METADATA_WRITE,
            IndexAccess.DELETE,
            IndexAccess.UNBLOCK),
    CLUSTER_READ_ONLY_ALLOW_DELETE(
            13,
            "cluster.blocks.read_only_allow_delete",
            "cluster read-only / allow delete (api)",
            "Like read_only, but indices can be deleted.",
            IndexAccess.WRITE,
            IndexAccess.METADATA_WRITE,
            IndexAccess.UNBLOCK);

    public static final List<Block> OF_INDEX = List.of(READ_ONLY, READ, WRITE, METADATA, READ_ONLY_ALLOW_DELETE);
    public static final List<Block> OF_CLUSTER = List.of(CLUSTER_READ_ONLY, CLUSTER_READ_ONLY_ALLOW_DELETE);

    private final int id;
    private final String key;
    private final String description;
    private final String manual;
    private final int forbidden;

    Block(int id, String key, String description, String manual, IndexAccess... forbids) {
        this.id = id;
        this.key = key;
        this.description = description;
        this.manual = manual;
        int bits = 0;
        for (IndexAccess access : forbids) {
            bits |= 1 << access.ordinal();
        }
        this.forbidden = bits;
    }

    /** Fails if the cluster or one of the indices has a block against the access. */
    public static void check(ClusterState state, List<IndexMetadata> indices, IndexAccess access) {
        checkCluster(state, access);
        for (IndexMetadata index : indices) {
            for (Block block : OF_INDEX) {
                if (block.forbids(access) && block.isSetIn(index.settings())) {
                    List<Block> blocks = OF_INDEX.stream()
                            .filter(each -> each.forbids(access) && each.isSetIn(index.settings()))
                            .toList();
                    throw error("index [" + index.name() + "] ", blocks);
                }
            }
        }
    }

    public static void checkCluster(ClusterState state, IndexAccess access) {
        for (Block block : OF_CLUSTER) {
            if (block.forbids(access) && block.isSetIn(state)) {
                throw error("", List.of(block));
            }
        }
    }

    private static LarchException error(String subject, List<Block> blocks) {
        String list = blocks.stream()
                .map(block -> (block == READ_ONLY_ALLOW_DELETE ? "TOO_MANY_REQUESTS/" : "FORBIDDEN/") + block.id + "/"
                        + block.description)
                .collect(Collectors.joining(", "));
        // A full disk passes, so clients are told to try again.
        int status = blocks.equals(List.of(READ_ONLY_ALLOW_DELETE)) ? 429 : 403;
        return ErrorCode.CLUSTER_BLOCK
                .error(subject + "blocked by: [" + list + "];")
                .withStatus(status);
    }

    public static List<Setting<?>> settingsOf(List<Block> blocks) {
        return blocks.stream()
                .<Setting<?>>map(
                        block -> Setting.bool(block.key, false).dynamic().describe(block.manual))
                .toList();
    }

    public boolean forbids(IndexAccess access) {
        return (forbidden & (1 << access.ordinal())) != 0;
    }

    public boolean isSetIn(Settings settings) {
        return "true".equals(settings.get(key));
    }

    public boolean isSetIn(ClusterState state) {
        return isSetIn(state.transientSettings().has(key) ? state.transientSettings() : state.persistentSettings());
    }

    public int id() {
        return id;
    }

    public String key() {
        return key;
    }

    public String description() {
        return description;
    }
}
