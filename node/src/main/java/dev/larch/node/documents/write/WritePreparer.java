package dev.larch.node.documents.write;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.ParsedDocument;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteResult;
import java.util.Collection;
import org.apache.lucene.util.BytesRef;

/** Settles what is not deterministic about a write, and parses its document. Any thread may use it. */
final class WritePreparer {
    private final IndexSchema schema;
    private final long nowMillis;
    private final Updater updater;

    WritePreparer(Shard shard, IndexSchema schema, PrimaryTools tools, long nowMillis) {
        this.schema = schema;
        this.nowMillis = nowMillis;
        this.updater = new Updater(shard, schema, tools, nowMillis);
    }

    PreparedWrite prepare(ShardWrites.Item item) {
        try {
            WriteRequest request = item.request();
            String type = schema.mapping().resolveType(request.type());
            return switch (request.action()) {
                case INDEX -> parse(write(WriteKind.INDEX, type, item));
                case CREATE -> parse(write(WriteKind.CREATE, type, item));
                case DELETE -> delete(write(WriteKind.DELETE, type, item));
                case UPDATE -> {
                    PreparedWrite update = updater.prepare(type, item);
                    yield update instanceof PreparedWrite.Ready ready ? parse(ready.write()) : update;
                }
            };
        } catch (RuntimeException failure) {
            return new PreparedWrite.Finished(WriteResult.failed(LarchException.from(failure)), null);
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

        ParsedDocument parsed = write.parse(schema);
        JsonObject update = parsed.mappingUpdate();
        return update == null
                ? new PreparedWrite.Ready(write, parsed)
                : new PreparedWrite.NeedsMapping(write.type(), update);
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
