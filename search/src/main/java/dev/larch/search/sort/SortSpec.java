package dev.larch.search.sort;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonString;
import dev.larch.index.geo.GeoPoint;
import dev.larch.script.ScriptSource;
import dev.larch.search.query.QuerySpec;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One key of a sort, as the request states it. */
public sealed interface SortSpec {
    boolean descending();

    /** Whether documents without a value come first. It matters for strings, whose missing value is null. */
    default boolean missingFirst() {
        return false;
    }

    /** By relevance. */
    record ByScore(boolean descending) implements SortSpec {}

    /** By position in the index, the cheapest order. */
    record ByDocument(boolean descending) implements SortSpec {}

    /** By a field's values; {@code missing} is {@code _first}, {@code _last} or a value to stand in. */
    record ByField(
            String field,
            boolean descending,
            SortMode mode,
            Json missing,
            @Nullable String unmappedType,
            @Nullable NumericType numericType,
            @Nullable NestedScope nested)
            implements SortSpec {
        static final Json FIRST = new JsonString("_first");
        static final Json LAST = new JsonString("_last");

        public static ByField of(String field, boolean descending) {
            return new ByField(field, descending, SortMode.defaultFor(descending), LAST, null, null, null);
        }

        @Override
        public boolean missingFirst() {
            return missing.equals(FIRST);
        }

        /** The value that stands in for a missing one, or null if such documents go to either end. */
        @Nullable
        Json standIn() {
            return missing.equals(FIRST) || missing.equals(LAST) ? null : missing;
        }
    }

    /** By distance from one or several origins. */
    record ByDistance(
            String field,
            boolean descending,
            SortMode mode,
            List<GeoPoint> origins,
            double metersPerUnit,
            boolean planar,
            boolean ignoreUnmapped,
            @Nullable NestedScope nested)
            implements SortSpec {}

    /** By what a script returns. */
    record ByScript(
            ScriptSource script,
            boolean descending,
            SortMode mode,
            boolean numeric,
            @Nullable NestedScope nested) implements SortSpec {}

    /** The nested objects whose values stand for their document; {@code inner} goes one level deeper. */
    record NestedScope(
            String path,
            @Nullable QuerySpec filter,
            int maxChildren,
            @Nullable NestedScope inner) {}

    /** The type to which numbers are converted, so that indices with different mappings sort together. */
    enum NumericType {
        LONG,
        DOUBLE,
        DATE,
        DATE_NANOS
    }
}
