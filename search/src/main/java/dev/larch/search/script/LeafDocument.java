package dev.larch.search.script;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.shard.documents.StoredDocuments;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** What a script knows as {@code doc}: the values of the current document, by field. */
final class LeafDocument extends AbstractMap<String, FieldValueList> {
    private final IndexSchema schema;
    private final LeafReaderContext leaf;
    private final Map<Object, LeafField> fields = new HashMap<>();
    private @Nullable StoredDocuments stored;
    private int number;

    LeafDocument(IndexSchema schema, LeafReaderContext leaf) {
        this.schema = schema;
        this.leaf = leaf;
    }

    void moveTo(int document) {
        number = document;
    }

    int number() {
        return number;
    }

    int numberInShard() {
        return leaf.docBase + number;
    }

    String indexName() {
        return schema.name();
    }

    @Override
    public FieldValueList get(@Nullable Object name) {
        LeafField field = fields.get(name);
        if (field == null) {
            String fieldName = String.valueOf(name);
            field = new LeafField(require(fieldName), leaf.reader());
            fields.put(fieldName, field);
        }
        return field.valuesOf(number);
    }

    @Override
    public boolean containsKey(@Nullable Object name) {
        return schema.mapping().field(String.valueOf(name)) != null;
    }

    @Override
    public Set<Map.Entry<String, FieldValueList>> entrySet() {
        throw LarchException.illegalArgument("[doc] can only be read field by field");
    }

    Map<String, @Nullable Object> source() {
        byte[] source = stored().read(number).source();
        return source == null ? new HashMap<>() : JsonText.parseToJava(source);
    }

    List<Object> storedValues(String name) {
        FieldType field = require(name);
        StoredDocument document = stored().read(number, false, Set.of(field.name()));
        if (name.equals(MetaFields.ID)) {
            return List.of(document.id());
        }
        return document.fields().getOrDefault(field.name(), List.of()).stream()
                .map(field::valueFromStored)
                .toList();
    }

    private StoredDocuments stored() {
        if (stored == null) {
            stored = new StoredDocuments(leaf.reader());
        }
        return stored;
    }

    private FieldType require(String name) {
        FieldType field = schema.mapping().field(name);
        if (field == null) {
            throw new IllegalArgumentException("No field found for [" + name + "] in mapping with types []");
        }
        return field;
    }
}
