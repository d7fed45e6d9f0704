package dev.larch.node.documents.read;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.FoundDocument;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.entry.DocumentExtras;
import dev.larch.index.source.SourceLeaves;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Picks the parts of a document that a client asked for. */
public record DocumentViews(IndexSchema schema, DocumentParts parts) {

    /** The stored fields that {@link #view} needs. */
    public Set<String> storedFields() {
        if (parts.fields().isEmpty()) {
            return FoundDocument.extraFields(schema.mapping());
        }
        Set<String> names = new HashSet<>(FoundDocument.extraFields(schema.mapping()));
        for (String name : parts.fields()) {
            FieldType field = schema.mapping().field(name);
            if (field != null && field.isStored()) {
                names.add(field.name());
            } else if (name.equals(MetaFields.IGNORED)) {
                names.add(name);
            } else if (field == null && schema.mapping().object(name) != null) {
                throw LarchException.illegalArgument("field [" + name + "] isn't a leaf field");
            }
        }
        return names;
    }

    public boolean needsSource() {
        return parts.source().enabled()
                || (parts.fieldsFromSource() && !parts.fields().isEmpty());
    }

    public GetResult view(String type, FoundDocument document, long nowMillis) {
        StoredDocument stored = document.stored();
        byte[] source = stored.source();
        return new GetResult(
                schema.name(),
                type,
                stored.id(),
                document.numbers(),
                metadata(document, nowMillis),
                source == null ? null : parts.source().apply(source),
                parts.fields().isEmpty() ? JsonObject.EMPTY : fields(stored),
                null);
    }

    private JsonObject metadata(FoundDocument document, long nowMillis) {
        StoredDocument stored = document.stored();
        long expiresAt = document.numbers().expiresAt();
        if (stored.routing() == null && stored.fields().isEmpty() && expiresAt == DocumentExtras.NEVER) {
            return JsonObject.EMPTY;
        }
        JsonObject.Builder metadata = JsonObject.builder().putIfPresent(MetaFields.ROUTING, stored.routing());
        stored.fields().forEach((name, values) -> {
            if (isMetadata(name)) {
                metadata.put(name, name.equals(MetaFields.IGNORED) ? values : values.getFirst());
            }
        });
        return metadata.putIfPresent(
                        MetaFields.EXPIRY, expiresAt == DocumentExtras.NEVER ? null : expiresAt - nowMillis)
                .build();
    }

    private boolean isMetadata(String name) {
        return schema.mapping().isMetaField(name) && !name.equals(MetaFields.ALL);
    }

    private JsonObject fields(StoredDocument stored) {
        byte[] sourceBytes = parts.fieldsFromSource() ? stored.source() : null;
        JsonObject source = sourceBytes == null ? JsonObject.EMPTY : JsonText.parseObject(sourceBytes);
        JsonObject.Builder fields = JsonObject.builder();
        for (String name : parts.fields()) {
            FieldType field = schema.mapping().field(name);
            List<Object> raw = field == null ? null : stored.fields().get(field.name());
            List<Object> values = new ArrayList<>();
            if (field != null && raw != null) {
                raw.forEach(value -> values.add(field.valueFromStored(value)));
            } else {
                values.addAll(SourceLeaves.at(source, name));
            }
            if (!values.isEmpty() && !isMetadata(name)) {
                fields.put(name, values);
            }
        }
        return fields.build();
    }
}
