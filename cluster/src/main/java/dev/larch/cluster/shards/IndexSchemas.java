package dev.larch.cluster.shards;

import dev.larch.cluster.state.IndexMetadata;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.value.FielddataCache;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** One schema for each index, built when it is first needed and again when the settings or mappings change. */
final class IndexSchemas {
    private final Path configFolder;
    private final FielddataCache fielddata = new FielddataCache();
    private final Map<String, Built> byUuid = new ConcurrentHashMap<>();

    IndexSchemas(Path configFolder) {
        this.configFolder = configFolder;
    }

    /** The schema of this version of the index, or of a newer one. */
    Built of(IndexMetadata index) {
        Built known = byUuid.get(index.uuid());
        if (known != null && known.covers(index)) {
            return known;
        }
        return byUuid.compute(
                index.uuid(), (_, last) -> last != null && last.covers(index) ? last : build(index, last));
    }

    private Built build(IndexMetadata index, @Nullable Built last) {
        IndexSchema schema = last == null
                ? IndexSchema.of(
                        index.name(), index.uuid(), index.settings(), index.mappings(), configFolder, fielddata)
                : last.schema().updated(index.settings(), index.mappings());
        return new Built(schema, index.settingsVersion(), index.mappingVersion());
    }

    /** Has the next schema built from nothing, which reads word lists again. */
    void forget(String uuid) {
        byUuid.remove(uuid);
    }

    void retain(Set<String> uuids) {
        byUuid.keySet().retainAll(uuids);
    }

    record Built(IndexSchema schema, long settingsVersion, long mappingVersion) {
        boolean covers(IndexMetadata index) {
            return settingsVersion >= index.settingsVersion() && mappingVersion >= index.mappingVersion();
        }
    }
}
