package dev.larch.index.shard.documents;

import dev.larch.index.mapping.field.DocumentKey;
import dev.larch.index.mapping.field.MetaFields;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.StoredFieldVisitor;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;

/** Gathers the stored fields of one document. */
final class StoredFieldCollector extends StoredFieldVisitor {
    private final boolean withSource;
    private final Set<String> wanted;
    private byte @Nullable [] key;
    private @Nullable String routing;
    private byte @Nullable [] source;
    private Map<String, List<Object>> fields = Map.of();

    StoredFieldCollector(boolean withSource, Set<String> wanted) {
        this.withSource = withSource;
        this.wanted = wanted;
    }

    @Override
    public Status needsField(FieldInfo field) {
        return switch (field.name) {
            case MetaFields.ID, MetaFields.ROUTING -> Status.YES;
            // The source is stored last.
            case MetaFields.SOURCE -> withSource ? Status.YES : Status.STOP;
            default -> wanted.contains(field.name) ? Status.YES : Status.NO;
        };
    }

    @Override
    public void binaryField(FieldInfo field, byte[] value) {
        switch (field.name) {
            case MetaFields.ID -> key = value;
            case MetaFields.SOURCE -> source = value;
            default -> add(field, value);
        }
    }

    @Override
    public void stringField(FieldInfo field, String value) {
        if (field.name.equals(MetaFields.ROUTING)) {
            routing = value;
        } else {
            add(field, value);
        }
    }

    @Override
    public void intField(FieldInfo field, int value) {
        add(field, value);
    }

    @Override
    public void longField(FieldInfo field, long value) {
        add(field, value);
    }

    @Override
    public void floatField(FieldInfo field, float value) {
        add(field, value);
    }

    @Override
    public void doubleField(FieldInfo field, double value) {
        add(field, value);
    }

    private void add(FieldInfo field, Object value) {
        if (fields.isEmpty()) {
            fields = new LinkedHashMap<>();
        }
        fields.computeIfAbsent(field.name, _ -> new ArrayList<>()).add(value);
    }

    StoredDocument document() {
        if (key == null) {
            throw new IllegalStateException("a nested document has no stored fields of its own");
        }
        DocumentKey decoded = DocumentKey.decode(new BytesRef(key));
        return new StoredDocument(decoded.type(), decoded.id(), routing, source, fields);
    }
}
