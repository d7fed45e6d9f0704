package dev.larch.cluster.state;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * The difference between two cluster states in its stored form, which is what the log of the cluster state holds. Each
 * map of the state appears as its changed entries, with null for a removed one. A whole state is stored as its
 * difference from {@link ClusterState#EMPTY}.
 */
public record StateDiff(JsonObject json) {
    private static final int FORMAT = 1;

    /** Leaves room for the levels that a snapshot or a reply puts around a part of the state. */
    private static final int MAX_DEPTH = JsonText.MAX_DEPTH - 10;

    public static StateDiff between(ClusterState before, ClusterState after) {
        JsonObject.Builder json = JsonObject.builder().put("format", FORMAT).put("version", after.version());
        if (!before.clusterUuid().equals(after.clusterUuid())) {
            json.put("cluster_uuid", after.clusterUuid());
        }
        if (!before.persistentSettings().equals(after.persistentSettings())) {
            json.put("persistent", after.persistentSettings().toFlatJson());
        }
        if (!before.transientSettings().equals(after.transientSettings())) {
            json.put("transient", after.transientSettings().toFlatJson());
        }
        json.putIfPresent("nodes", changes(before.nodes(), after.nodes(), (_, node) -> StateFormat.write(node)));
        json.putIfPresent(
                "indices", changes(before.indices(), after.indices(), (_, index) -> StateFormat.write(index)));
        json.putIfPresent(
                "routing", changes(before.routing(), after.routing(), (_, shards) -> StateFormat.write(shards)));
        json.putIfPresent(
                "sections",
                changes(
                        before.sections(),
                        after.sections(),
                        (kind, section) -> Json.of(changes(before.section(kind), section, (_, entry) -> entry))));
        JsonObject built = json.build();
        requireShallow(built, MAX_DEPTH);
        return new StateDiff(built);
    }

    /** What could be written but not read back must never reach the log. */
    private static void requireShallow(Json json, int levelsLeft) {
        if (levelsLeft < 0) {
            throw LarchException.illegalArgument("the request is nested too deeply to be kept in the cluster state");
        }
        if (json instanceof JsonObject object) {
            object.forEach((_, member) -> requireShallow(member, levelsLeft - 1));
        } else if (json instanceof JsonArray array) {
            array.elements().forEach(element -> requireShallow(element, levelsLeft - 1));
        }
    }

    public static StateDiff whole(ClusterState state) {
        return between(ClusterState.EMPTY, state);
    }

    public static StateDiff fromBytes(byte[] bytes) {
        return new StateDiff(JsonText.parseObject(bytes));
    }

    public byte[] toBytes() {
        return JsonText.bytes(json);
    }

    /** The version of the state that this leads to. */
    public long version() {
        return json.fields("cluster state").required("version").asLong("version");
    }

    /** Whether nothing but the version differs. */
    public boolean isEmpty() {
        return json.without("format").without("version").isEmpty();
    }

    public ClusterState applyTo(ClusterState before) {
        JsonFields fields = json.fields("cluster state");
        int format = fields.integer("format", 0);
        if (format != FORMAT) {
            throw ErrorCode.ILLEGAL_STATE.error(
                    "the cluster state has format [" + format + "], and this version of Larch reads [" + FORMAT + "]");
        }
        JsonObject persistent = fields.object("persistent");
        JsonObject temporary = fields.object("transient");
        return new ClusterState(
                fields.string("cluster_uuid", before.clusterUuid()),
                version(),
                apply(before.nodes(), json.object("nodes"), StateFormat::readNode),
                apply(before.indices(), json.object("indices"), StateFormat::readIndex),
                apply(before.routing(), json.object("routing"), (_, shards) -> StateFormat.readRouting(shards)),
                persistent == null ? before.persistentSettings() : Settings.from(persistent),
                temporary == null ? before.transientSettings() : Settings.from(temporary),
                apply(
                        before.sections(),
                        json.object("sections"),
                        (kind, section) -> before.stored(kind).with(entries(section))));
    }

    private static Map<String, @Nullable JsonObject> entries(JsonObject changes) {
        Map<String, @Nullable JsonObject> entries = new TreeMap<>();
        changes.forEach((key, value) -> entries.put(key, value.isNull() ? null : value.asObject(key)));
        return entries;
    }

    private static <T> @Nullable JsonObject changes(
            Map<String, T> before, Map<String, T> after, BiFunction<String, T, Json> write) {
        if (before == after) {
            return null;
        }
        JsonObject.Builder changes = JsonObject.builder();
        after.forEach((key, value) -> {
            if (!Objects.equals(value, before.get(key))) {
                changes.put(key, write.apply(key, value));
            }
        });
        for (String key : before.keySet()) {
            if (!after.containsKey(key)) {
                changes.put(key, Json.NULL);
            }
        }
        JsonObject built = changes.build();
        return built.isEmpty() ? null : built;
    }

    private static <T> Map<String, T> apply(
            Map<String, T> before, JsonObject changes, BiFunction<String, JsonObject, T> read) {
        if (changes.isEmpty()) {
            return before;
        }
        Map<String, T> after = new TreeMap<>(before);
        changes.forEach((key, value) -> {
            if (value.isNull()) {
                after.remove(key);
            } else {
                after.put(key, read.apply(key, value.asObject(key)));
            }
        });
        return Collections.unmodifiableMap(after);
    }
}
