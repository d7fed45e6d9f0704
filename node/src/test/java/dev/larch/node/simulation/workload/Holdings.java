package dev.larch.node.simulation.workload;

import dev.larch.cluster.shards.ShardCopy;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.shard.definition.ShardId;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import dev.larch.index.shard.entry.DocumentVersion;
import dev.larch.index.shard.readers.ShardSearcher;
import dev.larch.node.Node;
import dev.larch.node.simulation.world.Happening;
import dev.larch.node.simulation.world.Machine;
import dev.larch.node.simulation.world.World;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.lucene.index.MultiBits;
import org.apache.lucene.util.Bits;

/** The documents that the Lucene indices of a green cluster hold. Reading them checks that all copies agree. */
final class Holdings {
    private final Map<String, Map<String, Document>> byIndex = new TreeMap<>();

    record Document(JsonObject source, DocumentVersion numbers) {
        String text() {
            return Sources.textOf(source);
        }

        boolean expires() {
            return numbers.expiresAt() != Long.MAX_VALUE;
        }
    }

    Holdings(World world) {
        ClusterState state = world.state();
        for (String name : new TreeSet<>(state.indices().keySet())) {
            IndexMetadata index = state.requireIndex(name);
            Map<String, Document> documents = new TreeMap<>();
            for (ShardRouting shard : state.routingOf(name).shards()) {
                documents.putAll(readCopies(world, new ShardId(name, index.uuid(), shard.number()), shard));
            }
            byIndex.put(name, documents);
        }
    }

    /** By id; none if there is no such index. */
    Map<String, Document> of(String index) {
        return byIndex.getOrDefault(index, Map.of());
    }

    private static Map<String, Document> readCopies(World world, ShardId id, ShardRouting shard) {
        Map<String, Document> first = null;
        for (CopyRouting copy : shard.listedCopies()) {
            Machine machine = world.machineOf(copy.assignedNode());
            Map<String, Document> held = machine.ask(
                            node -> read(node, id, machine.clock().millis()))
                    .require("reading " + id);
            if (first == null) {
                first = held;
            } else {
                requireSame(first, held, "the primary of " + id + " and its copy on " + machine.name());
                world.tally().count(Happening.COMPARED_COPY);
            }
        }
        return first;
    }

    private static void requireSame(Map<String, Document> first, Map<String, Document> second, String which) {
        TreeSet<String> ids = new TreeSet<>(first.keySet());
        ids.addAll(second.keySet());
        for (String id : ids) {
            if (!Objects.equals(first.get(id), second.get(id))) {
                throw new AssertionError(
                        which + " differ in [" + id + "]: " + first.get(id) + " and " + second.get(id));
            }
        }
    }

    /** Expired documents are left out, since their space may be reclaimed at any moment. */
    private static Map<String, Document> read(Node node, ShardId id, long nowMillis) {
        ShardCopy copy = node.cluster().localShards().copy(id);
        if (copy == null) {
            throw new AssertionError("the cluster is green, but the copy of " + id + " is not open");
        }
        copy.awaitLatest();
        copy.shard().refresh();
        Map<String, Document> documents = new TreeMap<>();
        try (ShardSearcher view = copy.shard().peekSearcher()) {
            StoredDocuments stored = StoredDocuments.sequential(view.reader());
            Bits live = MultiBits.getLiveDocs(view.reader());
            for (int number = 0; number < view.reader().maxDoc(); number++) {
                DocumentVersion numbers = stored.numbers(number);
                if ((live == null || live.get(number)) && numbers.isLiveAt(nowMillis)) {
                    StoredDocument found = stored.read(number);
                    if (documents.put(found.id(), new Document(JsonText.parseObject(found.source()), numbers))
                            != null) {
                        throw new AssertionError(id + " holds [" + found.id() + "] twice");
                    }
                }
            }
        }
        return documents;
    }
}
