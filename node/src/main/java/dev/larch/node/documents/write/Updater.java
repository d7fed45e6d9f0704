package dev.larch.node.documents.write;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.shard.Shard;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.IdLookup;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.shard.entry.DocumentWrite;
import dev.larch.index.shard.entry.WriteCondition;
import dev.larch.index.shard.entry.WriteKind;
import dev.larch.index.shard.entry.WriteOutcome;
import dev.larch.index.shard.entry.WriteResult;
import dev.larch.node.documents.read.DocumentParts;
import dev.larch.node.documents.read.DocumentViews;
import dev.larch.node.documents.read.GetResult;
import dev.larch.node.ingest.Ingest;
import dev.larch.node.ingest.IngestInput;
import dev.larch.script.ScriptEngine;
import java.util.Objects;
import java.util.Set;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Turns an update into a write that only succeeds if the document is still the one that was read. */
record Updater(Shard shard, IndexSchema schema, ScriptEngine scripts, Ingest ingest, long nowMillis) {

    /** A write that is returned has not been parsed yet. */
    PreparedWrite prepare(String type, ShardWrites.Item item) {
        UpdateSpec spec = Objects.requireNonNull(item.request().details().update());
        Set<String> storedFields = FoundDocument.extraFields(schema.mapping());
        FoundDocument current = schema.mapping().typeNames().contains(type)
                ? shard.get(new IdLookup(type, item.id(), true, true, storedFields))
                : null;
        return current == null ? create(type, item, spec) : change(type, item, spec, current);
    }

    private PreparedWrite create(String type, ShardWrites.Item item, UpdateSpec spec) {
        JsonObject source = spec.initialSource();
        WriteDetails details = item.request().details();
        if (source == null) {
            throw shard.id().describe(ErrorCode.DOCUMENT_MISSING.error(describe(item) + "document missing"));
        }
        if (spec.scriptedUpsert() && spec.script() != null) {
            UpdateScript script = new UpdateScript(source, "create", details, nowMillis);
            script.run(scripts, spec.script());
            source = script.operation().equals("create") ? throughPipelines(item, script.source()) : null;
            if (source == null) {
                GetResult missing = spec.returned() == null ? null : GetResult.missing(schema.name(), type, item.id());
                return new PreparedWrite.Finished(new WriteResult(WriteOutcome.NOOP, -1, -1, 0, null), missing);
            }

            details = script.details();
        }
        BytesRef bytes = new BytesRef(JsonText.bytes(source));
        DocumentExtras extras = new Lifetimes(schema, type, item.id(), nowMillis).ofNew(details, bytes);
        return ready(
                WriteKind.CREATE, type, item, item.routing(), item.request().condition(), extras, bytes);
    }

    /** Returns null if a pipeline drops the document. It cannot send it elsewhere, since the update chose the shard. */
    private @Nullable JsonObject throughPipelines(ShardWrites.Item item, JsonObject source) {
        String pipeline = item.request().details().pipeline();
        if (!Ingest.applies(pipeline, schema.settings())) {
            return source;
        }
        IngestInput input = new IngestInput(
                schema.name(),
                item.request().type(),
                item.id(),
                item.routing(),
                null,
                null,
                null,
                null,
                JsonText.bytes(source));
        IngestInput output = ingest.run(pipeline, input, _ -> schema.settings());
        return output == null ? null : SourceText.parseObject(new BytesRef(output.source()));
    }

    private PreparedWrite change(String type, ShardWrites.Item item, UpdateSpec spec, FoundDocument current) {
        WriteCondition asked = item.request().condition();
        String conflict = asked.conflictWith(current.numbers());
        if (conflict != null) {
            throw shard.id().versionConflict(item.id(), conflict);
        }
        byte[] stored = current.stored().source();
        if (stored == null) {
            throw shard.id()
                    .describe(ErrorCode.DOCUMENT_SOURCE_MISSING.error(describe(item) + "document source missing"));
        }
        JsonObject source = JsonText.parseExact(stored, 0, stored.length).asObject("_source");
        WriteDetails details = item.request().details();
        String routing = current.stored().routing() != null ? current.stored().routing() : item.routing();
        WriteCondition unchanged = new WriteCondition(
                asked.versionType(),
                asked.version(),
                current.numbers().seqNo(),
                current.numbers().primaryTerm());
        JsonObject next;
        if (spec.script() == null) {
            next = source.deepMerge(Objects.requireNonNull(spec.doc()));
            if (spec.detectNoop()
                    && details.ttlMillis() == null
                    && details.timestamp() == null
                    && next.equals(source)) {
                return noop(item, spec, current);
            }
        } else {
            UpdateScript script = new UpdateScript(source, "index", details, nowMillis);
            script.describe(schema.name(), item.request().type(), current);
            script.run(scripts, spec.script());
            if (script.operation().equals("delete")) {
                return ready(
                        WriteKind.DELETE, type, item, routing, unchanged, DocumentExtras.NONE, WriteRequest.NO_SOURCE);
            }
            if (!script.operation().equals("index")) {
                return noop(item, spec, current);
            }
            next = script.source();
            details = script.details();
        }
        BytesRef bytes = new BytesRef(JsonText.bytes(next));
        DocumentExtras extras = new Lifetimes(schema, type, item.id(), nowMillis).ofUpdated(details, current, bytes);
        return ready(WriteKind.INDEX, type, item, routing, unchanged, extras, bytes);
    }

    private PreparedWrite noop(ShardWrites.Item item, UpdateSpec spec, FoundDocument current) {
        shard.countNoopUpdate();
        DocumentParts returned = spec.returned();
        return new PreparedWrite.Finished(
                WriteResult.of(WriteOutcome.NOOP, current.numbers()),
                returned == null
                        ? null
                        : new DocumentViews(schema, returned)
                                .view(item.request().type(), current, nowMillis));
    }

    private static PreparedWrite ready(
            WriteKind kind,
            String type,
            ShardWrites.Item item,
            @Nullable String routing,
            WriteCondition condition,
            DocumentExtras extras,
            BytesRef bytes) {
        return new PreparedWrite.Ready(
                new DocumentWrite(kind, type, item.id(), false, routing, condition, extras, bytes), null);
    }

    private static String describe(ShardWrites.Item item) {
        return "[" + item.request().type() + "][" + item.id() + "]: ";
    }
}
