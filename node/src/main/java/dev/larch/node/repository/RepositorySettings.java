package dev.larch.node.repository;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.common.unit.ByteSizes;
import dev.larch.node.blobs.BlobStore;
import dev.larch.node.blobs.FolderStore;
import java.nio.file.Path;
import java.util.List;
import java.util.random.RandomGenerator;

/**
 * A registered file-system repository, as one node sees it.
 *
 * @param partBytes larger files are stored in parts of this size
 * @param snapshotRate the bytes a second that a node may write; 0 for no limit, as for {@code restoreRate}
 */
public record RepositorySettings(
        String name, Path location, boolean readOnly, long partBytes, long snapshotRate, long restoreRate) {
    public static final Setting<List<String>> ROOTS = Setting.list("path.repo")
            .describe("The folders under which snapshot repositories may be; every node must share them.");

    private static final long SMALLEST_PART = 1024;

    public static RepositorySettings parse(String name, Registration registration, Settings nodeSettings) {
        String type = registration.type();
        if (!type.equals("fs")) {
            throw refused(name, "repository type [" + type + "] does not exist; Larch implements only [fs]");
        }
        JsonFields fields = registration.settings().fields("settings");
        String location = fields.string("location", "");
        // Metadata is always compressed, and Lucene's files never are.
        fields.bool("compress");
        long partBytes = bytes(fields, "chunk_size", "0");
        RepositorySettings settings = new RepositorySettings(
                name,
                locate(name, location, ROOTS.get(nodeSettings)),
                fields.bool("readonly", false),
                partBytes == 0 ? Long.MAX_VALUE : Math.max(SMALLEST_PART, partBytes),
                bytes(fields, "max_snapshot_bytes_per_sec", "40mb"),
                bytes(fields, "max_restore_bytes_per_sec", "0"));
        fields.finish(key -> refused(name, "unknown repository setting [" + key + "]"));
        return settings;
    }

    private static long bytes(JsonFields fields, String key, String fallback) {
        return Math.max(0, ByteSizes.parse(fields.string(key, fallback), key));
    }

    private static Path locate(String name, String location, List<String> roots) {
        if (location.isEmpty()) {
            throw refused(name, "missing location");
        }
        for (String root : roots) {
            Path base = Path.of(root).toAbsolutePath().normalize();
            Path resolved = base.resolve(location).normalize();
            if (resolved.startsWith(base)) {
                return resolved;
            }
        }
        throw refused(
                name,
                "location [" + location + "] doesn't match any of the locations specified by path.repo"
                        + (roots.isEmpty() ? " because this setting is empty" : ""));
    }

    public static LarchException refused(String name, String reason) {
        return ErrorCode.REPOSITORY.error("[" + name + "] " + reason).withStatus(400);
    }

    public BlobStore openStore(RandomGenerator random) {
        return new FolderStore(location, random);
    }

    public void requireWritable(String operation) {
        if (readOnly) {
            throw refused(name, "cannot " + operation + " in a readonly repository");
        }
    }
}
