package dev.larch.cluster.group;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The file that makes this node a member of a group. A replicated log that no such file names is a leftover.
 *
 * @param covered the log index up to which the state machine's checkpoint on this node is complete, or {@link #NO_DATA}
 * @param position of that checkpoint, by which one that has been lost or put back is found out
 */
public record GroupFile(GroupIdentity identity, long covered, long position) {
    /** Below the index that precedes an empty log, which is -1. */
    static final long NO_DATA = -2;

    private static final String NAME = "group.json";

    /** An empty file beside it. Without that, a sole voter that lost this file would pass for one that left its group. */
    private static final String MARK = "replicated";

    private static final String CHECKSUM = "checksum";
    private static final int FORMAT = 2;

    /** It has no checksum, and its log has no record of what it has confirmed. */
    private static final int FIRST_FORMAT = 1;

    static GroupFile withoutData(GroupIdentity identity) {
        return new GroupFile(identity, NO_DATA, 0);
    }

    /** Whether there is a checkpoint on this node at all, be it too old for the log. */
    public boolean hasCheckpoint() {
        return covered != NO_DATA;
    }

    /** Returns null if there rightly is no such file, and throws if it is lost or damaged. */
    public static @Nullable GroupFile read(Path folder) {
        JsonObject json = DurableFiles.readJson(folder.resolve(NAME));
        if (json == null) {
            if (Files.exists(folder.resolve(MARK))) {
                throw ErrorCode.TRANSLOG_CORRUPTED.error("[" + folder + "] has lost its " + NAME);
            }
            return null;
        }
        JsonFields fields = json.fields(NAME);
        if (!isOfFirstFormat(json)) {
            if (!Json.of(checksum(json.without(CHECKSUM))).equals(json.get(CHECKSUM))) {
                throw ErrorCode.TRANSLOG_CORRUPTED.error("[" + folder.resolve(NAME) + "] fails its checksum");
            }
            if (fields.integer("format", 0) != FORMAT) {
                throw ErrorCode.ILLEGAL_STATE.error("[" + folder.resolve(NAME) + "] has an unknown format");
            }
        }
        GroupIdentity identity = new GroupIdentity(
                fields.requiredString("id"),
                fields.required("generation").asLong("generation"),
                fields.required("position_base").asLong("position_base"),
                fields.required("term_base").asLong("term_base"));
        return new GroupFile(
                identity,
                fields.required("covered").asLong("covered"),
                fields.required("position").asLong("position"));
    }

    /** The files that make a node a member, in the order in which to remove them. They may be missing or damaged. */
    public static List<Path> files(Path folder) {
        return List.of(folder.resolve(MARK), folder.resolve(NAME));
    }

    public static boolean isOfFirstFormat(Path folder) {
        JsonObject json = DurableFiles.readJson(folder.resolve(NAME));
        return json != null && isOfFirstFormat(json);
    }

    private static boolean isOfFirstFormat(JsonObject json) {
        return Json.of(FIRST_FORMAT).equals(json.get("format")) && json.get(CHECKSUM) == null;
    }

    private static String checksum(JsonObject json) {
        CRC32C checksum = new CRC32C();
        checksum.update(JsonText.bytes(json));
        return Long.toHexString(checksum.getValue());
    }

    void write(Path folder) {
        JsonObject json = JsonObject.builder()
                .put("format", FORMAT)
                .put("id", identity.id())
                .put("generation", identity.generation())
                .put("position_base", identity.positionBase())
                .put("term_base", identity.termBase())
                .put("covered", covered)
                .put("position", position)
                .build();
        DurableFiles.replace(folder.resolve(NAME), JsonText.bytes(json.with(CHECKSUM, Json.of(checksum(json)))));
        try {
            if (!Files.exists(folder.resolve(MARK))) {
                DurableFiles.syncNameOf(folder);
                // It needs no sync of its own: the next write syncs the folder.
                Files.write(folder.resolve(MARK), new byte[0]);
            }
        } catch (IOException failure) {
            throw ErrorCode.IO.error("cannot write in [" + folder + "]: " + failure.getMessage(), failure);
        }
    }

    /** Ends the membership, which leaves the log a leftover. */
    public static void delete(Path folder) {
        files(folder).forEach(DurableFiles::deleteDurably);
    }
}
