package dev.larch.search.fetch;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.SourcePaths;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.shard.documents.StoredDocument;
import dev.larch.index.source.SourceFilter;
import java.util.List;
import org.apache.lucene.index.LeafReaderContext;
import org.jspecify.annotations.Nullable;

/** A document, or a nested object of one, while its hit is being made. Its source is parsed only if needed. */
final class FetchedDocument {
    private final LeafReaderContext leaf;
    private final int doc;
    private final @Nullable NestedPosition nested;
    private final @Nullable StoredDocument stored;
    private @Nullable JsonObject source;

    /** {@code doc} counts within the segment; {@code stored} is that of the root document. */
    FetchedDocument(LeafReaderContext leaf, int doc, @Nullable NestedPosition nested, @Nullable StoredDocument stored) {
        this.leaf = leaf;
        this.doc = doc;
        this.nested = nested;
        this.stored = stored;
    }

    LeafReaderContext leaf() {
        return leaf;
    }

    int doc() {
        return doc;
    }

    int rootDoc() {
        return nested == null ? doc : nested.rootDoc();
    }

    List<Object> storedValues(String field) {
        return stored == null || nested != null ? List.of() : stored.fields().getOrDefault(field, List.of());
    }

    /** The source; for a nested object, a source that has only that object, under its full path. */
    JsonObject source() {
        if (source == null) {
            byte[] bytes = stored == null ? null : stored.source();
            JsonObject whole = bytes == null ? JsonObject.EMPTY : JsonText.parseObject(bytes);
            source = nested == null ? whole : wrap(nested.path(), nested.objectIn(whole));
        }
        return source;
    }

    private static JsonObject wrap(String path, JsonObject value) {
        int dot = path.indexOf('.');
        return dot < 0
                ? JsonObject.of(path, value)
                : JsonObject.of(path.substring(0, dot), wrap(path.substring(dot + 1), value));
    }

    /** The {@code _source} of the hit. */
    byte @Nullable [] shownSource(SourceFilter filter) {
        if (stored == null || stored.source() == null) {
            return null;
        }
        if (nested == null) {
            return filter.apply(stored.source());
        }
        List<Json> kept = SourcePaths.valuesAt(filter.apply(source()), nested.path());
        return JsonText.bytes(kept.isEmpty() ? JsonObject.EMPTY : kept.getFirst());
    }

    /** The values that were indexed into a field, as text. */
    List<String> texts(FieldType field, boolean fromSource, Mapping mapping) {
        if (fromSource || nested != null) {
            return SourceTexts.of(source(), field, mapping);
        }
        return storedValues(field.name()).stream()
                .map(value -> field.valueFromStored(value).toString())
                .toList();
    }
}
