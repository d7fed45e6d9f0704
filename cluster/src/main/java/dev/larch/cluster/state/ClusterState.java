package dev.larch.cluster.state;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Everything that the nodes of a cluster agree on. It is immutable and takes over the maps that it is given. A part
 * that a change leaves alone keeps its identity, so {@code ==} tells cheaply that nothing happened to it.
 *
 * @param nodes the nodes that are present, by id
 * @param indices by name
 * @param routing by index name; it has the same keys as {@code indices}
 * @param sections what features keep here (templates, pipelines, scripts, tasks, repositories), by kind and name, in
 *     their stored form; a {@link Section} reads and writes one kind
 */
public record ClusterState(
        String clusterUuid,
        long version,
        Map<String, ClusterNode> nodes,
        Map<String, IndexMetadata> indices,
        Map<String, IndexRouting> routing,
        Settings persistentSettings,
        Settings transientSettings,
        Map<String, Map<String, JsonObject>> sections) {
    public static final String UNKNOWN_UUID = "_na_";
    public static final ClusterState EMPTY =
            new ClusterState(UNKNOWN_UUID, 0, Map.of(), Map.of(), Map.of(), Settings.EMPTY, Settings.EMPTY, Map.of());

    public ClusterState {
        nodes = Collections.unmodifiableMap(nodes);
        indices = Collections.unmodifiableMap(indices);
        routing = Collections.unmodifiableMap(routing);
        sections = Collections.unmodifiableMap(stored(sections));
    }

    private static Map<String, Map<String, JsonObject>> stored(Map<String, Map<String, JsonObject>> sections) {
        boolean stored = true;
        for (Map<String, JsonObject> section : sections.values()) {
            stored &= section instanceof StoredSection;
        }
        if (stored) {
            return sections;
        }
        Map<String, Map<String, JsonObject>> converted = new TreeMap<>();
        sections.forEach((kind, section) -> converted.put(kind, StoredSection.of(section)));
        return converted;
    }

    public static LarchException indexNotFound(String name) {
        return ErrorCode.INDEX_NOT_FOUND
                .error("no such index [" + name + "]")
                .with("resource.type", "index_or_alias")
                .with("resource.id", name)
                .withIndex(name, UNKNOWN_UUID);
    }

    public @Nullable IndexMetadata index(String name) {
        return indices.get(name);
    }

    /** The index, unless it was deleted or another has taken its name. */
    public @Nullable IndexMetadata index(String name, String uuid) {
        IndexMetadata index = indices.get(name);
        return index != null && index.uuid().equals(uuid) ? index : null;
    }

    public IndexMetadata requireIndex(String name) {
        IndexMetadata index = indices.get(name);
        if (index == null) {
            throw indexNotFound(name);
        }
        return index;
    }

    public IndexMetadata requireIndex(String name, String uuid) {
        IndexMetadata index = index(name, uuid);
        if (index == null) {
            throw indexNotFound(name);
        }
        return index;
    }

    public IndexRouting routingOf(String indexName) {
        IndexRouting found = routing.get(indexName);
        if (found == null) {
            throw indexNotFound(indexName);
        }
        return found;
    }

    /** The routing of a shard, or null if its index is gone. */
    public @Nullable ShardRouting shard(String indexName, String indexUuid, int number) {
        return index(indexName, indexUuid) == null ? null : routingOf(indexName).shard(number);
    }

    public List<ClusterNode> dataNodes() {
        return nodes.values().stream().filter(ClusterNode::holdsData).toList();
    }

    /** The persistent settings with the transient ones laid over them. */
    public Settings settings() {
        return transientSettings.isEmpty() ? persistentSettings : persistentSettings.updatedWith(transientSettings);
    }

    /** One section in its stored form, for plugins. Larch itself reads through a {@link Section}. */
    public Map<String, JsonObject> section(String kind) {
        return stored(kind);
    }

    StoredSection stored(String kind) {
        return sections.get(kind) instanceof StoredSection section ? section : StoredSection.EMPTY;
    }

    public boolean hasSameSections(ClusterState other) {
        return sections.equals(other.sections);
    }

    public ClusterState withVersion(long changed) {
        return new ClusterState(
                clusterUuid, changed, nodes, indices, routing, persistentSettings, transientSettings, sections);
    }

    public ClusterState withClusterUuid(String uuid) {
        return new ClusterState(
                uuid, version, nodes, indices, routing, persistentSettings, transientSettings, sections);
    }

    public ClusterState withNodes(Map<String, ClusterNode> changed) {
        return new ClusterState(
                clusterUuid, version, changed, indices, routing, persistentSettings, transientSettings, sections);
    }

    public ClusterState withNode(ClusterNode node) {
        return withNodes(changed(nodes, node.id(), node));
    }

    public ClusterState withoutNode(String id) {
        return withNodes(changed(nodes, id, null));
    }

    /** Replaces the definition of an index that exists. */
    public ClusterState withIndex(IndexMetadata index) {
        return withIndex(index, routingOf(index.name()));
    }

    public ClusterState withIndex(IndexMetadata index, IndexRouting shards) {
        return withIndices(changed(indices, index.name(), index), changed(routing, index.name(), shards));
    }

    public ClusterState withShard(String indexName, ShardRouting shard) {
        return withIndices(
                indices, changed(routing, indexName, routingOf(indexName).with(shard)));
    }

    public ClusterState withIndices(Map<String, IndexMetadata> definitions, Map<String, IndexRouting> shards) {
        return new ClusterState(
                clusterUuid, version, nodes, definitions, shards, persistentSettings, transientSettings, sections);
    }

    public ClusterState withSettings(Settings persistent, Settings temporary) {
        return new ClusterState(clusterUuid, version, nodes, indices, routing, persistent, temporary, sections);
    }

    /** Puts an entry into a section, or removes it if the value is null. For plugins, like {@link #section}. */
    public ClusterState withEntry(String kind, String name, @Nullable JsonObject value) {
        return withEntries(kind, Collections.<String, @Nullable JsonObject>singletonMap(name, value));
    }

    @SuppressWarnings("ReferenceEquality")
    ClusterState withEntries(String kind, Map<String, ? extends @Nullable JsonObject> changes) {
        StoredSection section = stored(kind).with(changes);
        if (section == stored(kind)) {
            return this;
        }
        Map<String, Map<String, JsonObject>> all = changed(sections, kind, section.isEmpty() ? null : section);
        return new ClusterState(
                clusterUuid, version, nodes, indices, routing, persistentSettings, transientSettings, all);
    }

    private static <T> Map<String, T> changed(Map<String, T> map, String key, @Nullable T value) {
        if (Objects.equals(map.get(key), value)) {
            return map;
        }
        Map<String, T> copy = new TreeMap<>(map);
        if (value == null) {
            copy.remove(key);
        } else {
            copy.put(key, value);
        }
        return Collections.unmodifiableMap(copy);
    }
}
