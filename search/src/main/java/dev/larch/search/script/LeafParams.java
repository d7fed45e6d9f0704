package dev.larch.search.script;

import dev.larch.common.error.LarchException;
import dev.larch.script.ScriptApi;
import java.util.AbstractMap;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A search script's {@code params}, which also lead to the document: its source and stored fields, read on demand. */
final class LeafParams extends AbstractMap<String, @Nullable Object> {
    private static final Set<String> DOCUMENT_KEYS = Set.of("doc", "_doc", "_source", "_fields");

    private final Map<String, @Nullable Object> params;
    private final LeafDocument document;
    private Map<String, @Nullable Object> source = new HashMap<>();
    private int sourceOf = -1;

    LeafParams(Map<String, @Nullable Object> params, LeafDocument document) {
        this.params = params;
        this.document = document;
    }

    @Override
    public @Nullable Object get(@Nullable Object key) {
        Object value = params.get(key);
        if (value != null) {
            return value;
        }
        return switch (String.valueOf(key)) {
            case "doc", "_doc" -> document;
            case "_source" -> source();
            case "_fields" -> new StoredFieldMap();
            default -> null;
        };
    }

    @Override
    public boolean containsKey(@Nullable Object key) {
        return params.containsKey(key) || DOCUMENT_KEYS.contains(String.valueOf(key));
    }

    @Override
    public @Nullable Object put(String key, @Nullable Object value) {
        return params.put(key, value);
    }

    @Override
    public Set<Map.Entry<String, @Nullable Object>> entrySet() {
        return params.entrySet();
    }

    private Map<String, @Nullable Object> source() {
        if (sourceOf != document.number()) {
            source = document.source();
            sourceOf = document.number();
        }
        return source;
    }

    private final class StoredFieldMap extends AbstractMap<String, StoredValues> {
        @Override
        public StoredValues get(@Nullable Object name) {
            return new StoredValues(document.storedValues(String.valueOf(name)));
        }

        @Override
        public boolean containsKey(@Nullable Object name) {
            return document.containsKey(name);
        }

        @Override
        public Set<Map.Entry<String, StoredValues>> entrySet() {
            throw LarchException.illegalArgument("[_fields] can only be read field by field");
        }
    }

    /** The values of a stored field. */
    private record StoredValues(List<Object> values) implements ScriptApi {
        public @Nullable Object getValue() {
            return values.isEmpty() ? null : values.getFirst();
        }

        public List<Object> getValues() {
            return values;
        }

        public boolean isEmpty() {
            return values.isEmpty();
        }
    }
}
