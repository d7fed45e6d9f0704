package dev.larch.node.jobs.run;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.node.documents.write.WriteDetails;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.jobs.walk.SourceDocument;
import dev.larch.script.Script;
import dev.larch.script.ScriptRun;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Runs a job's script on one document after another, and reads back what it left in {@code ctx}. */
final class JobScript {
    private static final String OPERATION = "op";
    private static final List<String> IDENTITY = List.of(
            MetaFields.INDEX,
            MetaFields.TYPE,
            MetaFields.ID,
            MetaFields.VERSION,
            MetaFields.ROUTING,
            MetaFields.PARENT);
    private static final Set<String> KNOWN = Stream.concat(
                    IDENTITY.stream(), Stream.of(OPERATION, MetaFields.SOURCE, MetaFields.EXPIRY, MetaFields.TIMESTAMP))
            .collect(Collectors.toUnmodifiableSet());

    private final ScriptRun run;
    private final JobKind kind;

    enum Operation {
        NOOP,
        INDEX,
        DELETE
    }

    /**
     * @param keepsId false if the script asked for a generated id
     * @param sawParent whether the script has read {@code _parent}, and so has had the chance to keep it elsewhere
     */
    record Outcome(Operation operation, SourceDocument document, boolean keepsId, boolean sawParent) {}

    /** The script's {@code ctx}. */
    private static final class Context extends HashMap<String, @Nullable Object> {
        private boolean parentRead;

        Context(Map<String, @Nullable Object> metadata) {
            super(metadata);
        }

        @Override
        public @Nullable Object get(@Nullable Object key) {
            parentRead |= MetaFields.PARENT.equals(key);
            return super.get(key);
        }

        @Override
        public @Nullable Object getOrDefault(@Nullable Object key, @Nullable Object otherwise) {
            parentRead |= MetaFields.PARENT.equals(key);
            return super.getOrDefault(key, otherwise);
        }
    }

    JobScript(Script script, JobKind kind) {
        this.run = script.newRun();
        this.kind = kind;
    }

    /** The script sees the document as it was read. What it changes replaces that part of the planned write. */
    Outcome run(SourceDocument read, SourceDocument planned, long nowMillis) {
        Map<String, @Nullable Object> before = metadataOf(read, nowMillis);
        Context context = new Context(before);
        context.put(OPERATION, "index");
        context.put(MetaFields.SOURCE, JsonText.parseToJava(Objects.requireNonNull(planned.source())));
        run.set("ctx", context);
        run.run();
        boolean sawParent = context.parentRead;
        Operation operation = operationOf(context.get(OPERATION));
        Changes changes = new Changes(before, context);
        check(changes);
        if (operation == Operation.NOOP) {
            return new Outcome(operation, planned, true, sawParent);
        }
        boolean keepsId = context.get(MetaFields.ID) != null;
        if (!keepsId && operation == Operation.DELETE) {
            throw LarchException.illegalArgument("a script cannot delete a document without an [_id]");
        }
        return new Outcome(operation, changed(planned, changes, nowMillis), keepsId, sawParent);
    }

    private static Map<String, @Nullable Object> metadataOf(SourceDocument document, long nowMillis) {
        DocumentExtras extras = document.extras();
        Map<String, @Nullable Object> metadata = new HashMap<>();
        metadata.put(MetaFields.INDEX, document.index());
        metadata.put(MetaFields.TYPE, document.type());
        metadata.put(MetaFields.ID, document.id());
        metadata.put(MetaFields.VERSION, document.version());
        metadata.put(MetaFields.ROUTING, document.routing());
        if (!extras.equals(DocumentExtras.NONE)) {
            metadata.put(MetaFields.PARENT, extras.parent());
            metadata.put(MetaFields.TIMESTAMP, extras.timestamp());
            metadata.put(
                    MetaFields.EXPIRY,
                    extras.expiresAt() == DocumentExtras.NEVER ? null : extras.expiresAt() - nowMillis);
        }
        return metadata;
    }

    private static Operation operationOf(@Nullable Object name) {
        return switch (String.valueOf(name).toLowerCase(Locale.ROOT)) {
            case "noop" -> Operation.NOOP;
            case "index" -> Operation.INDEX;
            case "delete" -> Operation.DELETE;
            default ->
                throw LarchException.illegalArgument(
                        "Operation type [" + name + "] not allowed, only [noop, index, delete] are allowed");
        };
    }

    private void check(Changes changes) {
        if (!KNOWN.containsAll(changes.after().keySet())) {
            List<String> unknown = changes.after().keySet().stream()
                    .filter(key -> !KNOWN.contains(key))
                    .toList();
            throw LarchException.illegalArgument("Invalid fields added to context " + unknown);
        }
        for (String key : kind.writesInPlace() ? IDENTITY : List.<String>of()) {
            if (changes.has(key)) {
                throw LarchException.illegalArgument("Modifying [" + key + "] not allowed");
            }
        }
    }

    private static SourceDocument changed(SourceDocument planned, Changes changes, long nowMillis) {
        byte[] source = JsonText.bytesOfJava(changes.after().get(MetaFields.SOURCE));
        if (source[0] != '{') {
            throw LarchException.illegalArgument("the script must leave an object in [ctx._source]");
        }
        DocumentExtras extras = planned.extras();
        Long timestamp = changes.number(MetaFields.TIMESTAMP, extras.timestamp());
        long expiresAt = extras.expiresAt();
        if (changes.has(MetaFields.EXPIRY)) {
            String timeToLive = changes.text(MetaFields.EXPIRY, null);
            expiresAt = timeToLive == null ? DocumentExtras.NEVER : nowMillis + WriteDetails.parseTtl(timeToLive);
        }
        return new SourceDocument(
                changes.required(MetaFields.INDEX, planned.index()),
                changes.required(MetaFields.TYPE, planned.type()),
                Objects.requireNonNullElse(changes.text(MetaFields.ID, planned.id()), planned.id()),
                changes.text(MetaFields.ROUTING, planned.routing()),
                new DocumentExtras(changes.text(MetaFields.PARENT, extras.parent()), timestamp, expiresAt),
                Objects.requireNonNullElse(changes.number(MetaFields.VERSION, planned.version()), -1L),
                planned.seqNo(),
                planned.primaryTerm(),
                source);
    }

    /** Each getter returns what the script set, or {@code unchanged} if it left the key alone. */
    private record Changes(Map<String, @Nullable Object> before, Map<String, @Nullable Object> after) {
        boolean has(String key) {
            return !Objects.equals(before.get(key), after.get(key));
        }

        @Nullable
        String text(String key, @Nullable String unchanged) {
            return has(key)
                    ? (after.get(key) == null ? null : Json.of(after.get(key)).asString(key))
                    : unchanged;
        }

        @Nullable
        Long number(String key, @Nullable Long unchanged) {
            return has(key)
                    ? (after.get(key) == null
                            ? null
                            : Long.valueOf(Json.of(after.get(key)).asLong(key)))
                    : unchanged;
        }

        String required(String key, String unchanged) {
            String text = text(key, unchanged);
            if (text == null) {
                throw LarchException.illegalArgument("a script cannot remove [" + key + "]");
            }
            return text;
        }
    }
}
