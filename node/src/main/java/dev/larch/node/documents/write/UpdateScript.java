package dev.larch.node.documents.write;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.script.Script;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptEngine;
import dev.larch.script.ScriptSource;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One run of an update's script, and what it left in {@code ctx}. */
final class UpdateScript {
    private final Map<String, @Nullable Object> context = new HashMap<>();
    private final WriteDetails details;
    private final long nowMillis;
    private @Nullable Object ttlBefore;
    private @Nullable Object timestampBefore;

    UpdateScript(JsonObject source, String operation, WriteDetails details, long nowMillis) {
        this.details = details;
        this.nowMillis = nowMillis;
        context.put("op", operation);
        context.put(MetaFields.SOURCE, source.toJava());
        context.put("_now", nowMillis);
    }

    /** Shows the script the metadata of a document that exists. */
    void describe(String index, String type, FoundDocument current) {
        StoredDocument stored = current.stored();
        context.put(MetaFields.INDEX, index);
        context.put(MetaFields.TYPE, type);
        context.put(MetaFields.ID, stored.id());
        context.put(MetaFields.VERSION, current.numbers().version());
        context.put(MetaFields.ROUTING, stored.routing());
        stored.fields().forEach((name, values) -> context.put(name, values.getFirst()));
        timestampBefore = context.get(MetaFields.TIMESTAMP);
        if (current.numbers().expiresAt() != DocumentExtras.NEVER) {
            ttlBefore = current.numbers().expiresAt() - nowMillis;
            context.put(MetaFields.EXPIRY, ttlBefore);
        }
    }

    void run(ScriptEngine engine, ScriptSource script) {
        Script compiled = compile(engine, script);
        try {
            compiled.run(Map.of("ctx", context));
        } catch (LarchException failure) {
            // An illegal argument is about the document that the script left, such as one that contains itself.
            boolean ofTheScript = !failure.is(ErrorCode.TASK_CANCELLED) && !failure.is(ErrorCode.ILLEGAL_ARGUMENT);
            throw ofTheScript ? failedToExecute(failure) : failure;
        }
    }

    private static Script compile(ScriptEngine engine, ScriptSource script) {
        try {
            return engine.compile(script, ScriptContext.UPDATE);
        } catch (LarchException failure) {
            throw failure.is(ErrorCode.TASK_CANCELLED) ? failure : failedToExecute(failure);
        }
    }

    private static LarchException failedToExecute(LarchException cause) {
        return ErrorCode.ILLEGAL_ARGUMENT.error("failed to execute script", cause);
    }

    String operation() {
        return String.valueOf(context.get("op"));
    }

    JsonObject source() {
        if (Json.of(context.get(MetaFields.SOURCE)) instanceof JsonObject source) {
            return source;
        }
        throw LarchException.illegalArgument("the script must leave an object in [ctx._source]");
    }

    /** The request's details with the time to live and the timestamp that the script set. */
    WriteDetails details() {
        Object ttl = context.get(MetaFields.EXPIRY);
        Object timestamp = context.get(MetaFields.TIMESTAMP);
        boolean cleared = ttl == null && (ttlBefore != null || context.containsKey(MetaFields.EXPIRY));
        return new WriteDetails(
                details.pipeline(),
                details.requireAlias(),
                details.parent(),
                timestamp == null || timestamp.equals(timestampBefore) ? details.timestamp() : timestamp.toString(),
                ttl == null || ttl.equals(ttlBefore) ? details.ttlMillis() : Long.valueOf(millis(ttl)),
                cleared ? Long.valueOf(DocumentExtras.NEVER) : details.expiresAt(),
                details.update());
    }

    private static long millis(Object ttl) {
        return WriteDetails.parseTtl(ttl instanceof Number number ? Long.toString(number.longValue()) : ttl.toString());
    }
}
