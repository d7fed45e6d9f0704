package dev.larch.cluster.state;

import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What an alias means for one index. A null is an option that was not given. */
public record AliasMetadata(
        @Nullable JsonObject filter,
        @Nullable String indexRouting,
        @Nullable String searchRouting,
        @Nullable Boolean writeIndex,
        @Nullable Boolean hidden) {
    public static final AliasMetadata PLAIN = new AliasMetadata(null, null, null, null, null);

    /** Reads the options of an alias and leaves the other keys to the caller. */
    public static AliasMetadata read(JsonFields fields) {
        String routing = fields.string("routing");
        String indexRouting = firstGiven(fields.string("index_routing"), fields.string("indexRouting"), routing);
        String searchRouting = firstGiven(fields.string("search_routing"), fields.string("searchRouting"), routing);
        JsonObject filter = fields.object("filter");
        return new AliasMetadata(
                filter == null || filter.isEmpty() ? null : filter,
                indexRouting,
                searchRouting,
                fields.bool("is_write_index"),
                fields.bool("is_hidden"));
    }

    public static Map<String, AliasMetadata> readAll(JsonObject aliases) {
        Map<String, AliasMetadata> read = new TreeMap<>();
        for (String name : aliases.keys()) {
            JsonFields fields = aliases.object(name).fields("alias");
            read.put(name, read(fields));
            fields.finish();
        }
        return read;
    }

    public static JsonObject toJson(Map<String, AliasMetadata> aliases) {
        JsonObject.Builder json = JsonObject.builder();
        aliases.forEach((name, alias) -> json.put(name, alias.toJson()));
        return json.build();
    }

    private static @Nullable String firstGiven(@Nullable String... values) {
        for (String value : values) {
            if (value != null && !value.isEmpty()) {
                return value;
            }
        }
        return null;
    }

    public boolean isWriteIndex() {
        return Boolean.TRUE.equals(writeIndex);
    }

    public boolean isHidden() {
        return Boolean.TRUE.equals(hidden);
    }

    public AliasMetadata withWriteIndex(boolean write) {
        return new AliasMetadata(filter, indexRouting, searchRouting, write, hidden);
    }

    public JsonObject toJson() {
        return JsonObject.builder()
                .putIfPresent("filter", filter)
                .putIfPresent("index_routing", indexRouting)
                .putIfPresent("search_routing", searchRouting)
                .putIfPresent("is_write_index", writeIndex)
                .putIfPresent("is_hidden", hidden)
                .build();
    }
}
