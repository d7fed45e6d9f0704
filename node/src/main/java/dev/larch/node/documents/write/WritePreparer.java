package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.cost.DocumentRoom;
import dev.larch.index.cost.WorkBudget;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.MappingPlan;
import dev.larch.index.mapping.ParsedDocument;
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

    WritePreparer(IndexSchema schema, DocumentRoom room, Updater updater, long nowMillis) {
        this.schema = schema;
        this.room = room;
        this.updater = updater;
        this.nowMillis = nowMillis;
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
