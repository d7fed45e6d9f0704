package dev.larch.search.fetch;

import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.Mapping;
import dev.larch.index.mapping.ObjectMapping;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.cache.BitSets;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.SortedSetDocValues;
import org.apache.lucene.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Where a nested object lies in its document.
 *
 * @param rootDoc the document that holds the stored fields, counted within the segment
 * @param steps from the root inwards
 */
record NestedPosition(int rootDoc, String path, List<Step> steps) {
    /** The {@code offset}-th object under a path that is relative to the step before. */
    record Step(String field, int offset) {}

    /** Returns null for a root document. Objects come before their parent in Lucene, in the order of the source. */
    static @Nullable NestedPosition of(LeafReaderContext leaf, int doc, Mapping mapping, BitSets bitSets)
            throws IOException {
        if (!mapping.hasNested()) {
            return null;
        }
        SortedSetDocValues paths = DocValues.getSortedSet(leaf.reader(), MetaFields.NESTED_PATH);
        if (!paths.advanceExact(doc)) {
            return null;
        }
        String path = paths.lookupOrd(paths.nextOrd()).utf8ToString();
        List<Step> steps = new ArrayList<>();
        int current = doc;
        ObjectMapping level = mapping.object(path);
        while (level != null) {
            ObjectMapping above = enclosing(level.path(), mapping);
            BitSet parents = bitSets.of(above == null ? mapping.rootFilter() : above.nestedFilter())
                    .getBitSet(leaf);
            BitSet siblings = bitSets.of(level.nestedFilter()).getBitSet(leaf);
            int offset = 0;
            int first = siblings.nextSetBit(parents.prevSetBit(current) + 1);
            for (int sibling = first; sibling < current; sibling = siblings.nextSetBit(sibling + 1)) {
                offset++;
            }
            steps.addFirst(new Step(
                    level.path().substring(above == null ? 0 : above.path().length() + 1), offset));
            current = parents.nextSetBit(current);
            level = above;
        }
        return new NestedPosition(current, path, steps);
    }

    private static @Nullable ObjectMapping enclosing(String path, Mapping mapping) {
        for (int dot = path.lastIndexOf('.'); dot > 0; dot = path.lastIndexOf('.', dot - 1)) {
            ObjectMapping object = mapping.object(path.substring(0, dot));
            if (object != null && object.isNested()) {
                return object;
            }
        }
        return null;
    }

    /** The object itself, or an empty one if the stored source leaves it out. */
    JsonObject objectIn(JsonObject source) {
        JsonObject object = source;
        for (Step step : steps) {
            object = SourceTexts.elementsAt(object, step.field).stream()
                    .filter(JsonObject.class::isInstance)
                    .skip(step.offset)
                    .findFirst()
                    .map(JsonObject.class::cast)
                    .orElse(JsonObject.EMPTY);
        }
        return object;
    }

    /** The {@code _nested} of a hit. */
    JsonObject toJson() {
        JsonObject inner = null;
        for (Step step : steps.reversed()) {
            inner = JsonObject.builder()
                    .put("field", step.field)
                    .put("offset", step.offset)
                    .putIfPresent("_nested", inner)
                    .build();
        }
        return Objects.requireNonNull(inner);
    }
}
