package dev.larch.cluster.raft;

import dev.larch.cluster.disk.DurableFiles;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import java.nio.file.Path;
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
    private static final int FORMAT = 1;

    static GroupFile withoutData(GroupIdentity identity) {
        return new GroupFile(identity, NO_DATA, 0);
    }

    public static @Nullable GroupFile read(Path folder) {
        JsonObject json = DurableFiles.readJson(folder.resolve(NAME));
        if (json == null) {
            return null;
        }
        JsonFields fields = json.fields(NAME);
        if (fields.integer("format", 0) != FORMAT) {
            throw ErrorCode.ILLEGAL_STATE.error("[" + folder.resolve(NAME) + "] has an unknown format");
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
        DurableFiles.replace(folder.resolve(NAME), JsonText.bytes(json));
    }

    /** Ends the membership, which leaves the log a leftover. */
    public static void delete(Path folder) {
        DurableFiles.deleteDurably(folder.resolve(NAME));
    }
}
