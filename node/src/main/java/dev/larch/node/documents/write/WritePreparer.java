package dev.larch.node.documents.write;

import dev.larch.cluster.state.ClusterNode;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.CopyRouting;
import dev.larch.cluster.state.ShardRouting;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.MappingPlan;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.ShardId;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteResult;
import java.util.Collection;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.lucene.util.BytesRef;

/** Settles what is not deterministic about a write, and parses its document. Any thread may use it. */
final class WritePreparer {
    private static final long MIN_KEPT_BYTES = 32L << 20;

    private final IndexSchema schema;
    private final long nowMillis;
    private final Updater updater;
    private final DocumentRoom room;
    private final AtomicLong keptBytes = new AtomicLong();

    WritePreparer(Shard shard, IndexSchema schema, PrimaryTools tools, long nowMillis) {
        this.schema = schema;
        this.room = roomOnEveryCopy(shard, tools.core().state());
        this.nowMillis = nowMillis;
        this.updater = new Updater(shard, schema, tools, nowMillis);
    }

    /** No replica may refuse what is logged, so the one with the least heap decides what fits. */
    private static DocumentRoom roomOnEveryCopy(Shard shard, ClusterState state) {
        DocumentRoom room = shard.documentRoom();
        ShardId id = shard.id();
        ShardRouting routing = state.shard(id.indexName(), id.indexUuid(), id.number());
        if (routing == null) {
            return room;
        }
        for (CopyRouting copy : routing.copies()) {
            ClusterNode node = copy.node() == null ? null : state.nodes().get(copy.node());
            room = node == null ? room : room.sharedWith(node.heapBytes());
        }
        return room;
    }

    IndexSchema schema() {
        return schema;
    }

    PreparedWrite prepare(ShardWrites.Item item) {
        try {
            PreparedWrite draft = draft(item);
            return draft instanceof PreparedWrite.Ready ready ? parse(ready.write()) : draft;
        } catch (RuntimeException failure) {
            return new PreparedWrite.Finished(WriteResult.failed(LarchException.from(failure)), null);
        }
    }

    /** The write without its parsed document. A failure is thrown. */
    PreparedWrite draft(ShardWrites.Item item) {
        WriteRequest request = item.request();
        String type = schema.mapping().resolveType(request.type());
        return switch (request.action()) {
            case INDEX -> new PreparedWrite.Ready(write(WriteKind.INDEX, type, item), null);
            case CREATE -> new PreparedWrite.Ready(write(WriteKind.CREATE, type, item), null);
            case DELETE -> delete(write(WriteKind.DELETE, type, item));
            case UPDATE -> updater.prepare(type, item);
        };
    }

    /** Adds the new fields of a write to a plan, or throws why its document will be refused. */
    MappingPlan.Outcome plan(DocumentWrite write, MappingPlan plan) {
        if (write.kind() == WriteKind.DELETE) {
            return MappingPlan.Outcome.ADDS_NOTHING;
        }
        try (WorkBudget _ = schema.budgetFor(write.source().length, room)) {
            return plan.add(write.type(), write.id(), write.routing(), write.source());
        }
    }

    private DocumentWrite write(WriteKind kind, String type, ShardWrites.Item item) {
        WriteRequest request = item.request();
        BytesRef source = SourceText.storable(request.source());
        DocumentExtras extras = kind == WriteKind.DELETE
                ? DocumentExtras.NONE
                : new Lifetimes(schema, type, item.id(), nowMillis).ofNew(request.details(), source);
        return new DocumentWrite(
                kind, type, item.id(), request.id() == null, item.routing(), request.condition(), extras, source);
    }

    private PreparedWrite parse(DocumentWrite write) {
        if (write.kind() == WriteKind.DELETE) {
            return new PreparedWrite.Ready(write, null);
        }

        ParsedDocument parsed = write.admit(schema, room);
        JsonObject update = parsed.mappingUpdate();
        if (update != null) {
            return new PreparedWrite.NeedsMapping(write.type(), update);
        }
        // Fields can be a hundred times the size of their source. What is not kept is parsed again when it is applied.
        boolean kept =
                keptBytes.addAndGet(parsed.cost().fieldBytes()) <= Math.max(MIN_KEPT_BYTES, 2 * room.lightBytes());
        return new PreparedWrite.Ready(write, kept ? parsed : null);
    }

    /** Where the key does not hold the type, a delete under a wrong one would hit the document of the right one. */
    private PreparedWrite delete(DocumentWrite write) {
        Collection<String> known = schema.mapping().typeNames();
        if (!known.isEmpty() && !known.contains(write.type())) {
            var _ = schema.merge(write.type(), JsonObject.EMPTY);
        }
        return new PreparedWrite.Ready(write, null);
    }
}
