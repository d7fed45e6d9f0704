package dev.larch.index.mapping;

import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Setting;
import dev.larch.common.settings.Settings;
import dev.larch.index.mapping.field.FieldType;
import java.util.List;
import java.util.Locale;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.jspecify.annotations.Nullable;

/** Reads {@code index.sort.*}: the order of the documents within each segment. */
final class IndexSorting {
    private static final Setting<List<String>> FIELD =
            Setting.list("index.sort.field").describe("The fields by which each segment is sorted.");
    private static final Setting<List<String>> ORDER =
            Setting.list("index.sort.order").describe("For each sort field, asc or desc.");
    private static final Setting<List<String>> MODE = Setting.list("index.sort.mode")
            .describe("For each sort field, which of several values counts: min or max.");
    private static final Setting<List<String>> MISSING = Setting.list("index.sort.missing")
            .describe("For each sort field, where documents without it go: _last or _first.");
    static final List<Setting<?>> SETTINGS = List.of(FIELD, ORDER, MODE, MISSING);

    private IndexSorting() {}

    static @Nullable Sort read(Settings settings, Mapping mapping) {
        List<String> names = FIELD.get(settings);
        if (names.isEmpty()) {
            return null;
        }
        SortField[] fields = new SortField[names.size()];
        for (int index = 0; index < fields.length; index++) {
            boolean reverse = "desc".equals(choice(ORDER, settings, index, "asc", "desc"));
            String mode = choice(MODE, settings, index, "min", "max");
            String missing = choice(MISSING, settings, index, "_last", "_first");
            fields[index] =
                    sortField(mapping, names.get(index), reverse, mode == null ? reverse : mode.equals("max"), missing);
        }
        return new Sort(fields);
    }

    private static SortField sortField(
            Mapping mapping, String name, boolean reverse, boolean max, @Nullable String missing) {
        FieldType field = mapping.field(name);
        if (field == null) {
            throw LarchException.illegalArgument("unknown index sort field:[" + name + "]");
        }
        if (!field.hasDocValues()) {
            throw LarchException.illegalArgument("docvalues not found for index sort field:[" + name + "]");
        }
        SortField sort = field.sortField(reverse, max, missing);
        if (sort == null) {
            throw LarchException.illegalArgument("invalid index sort field:[" + name + "]");
        }
        return sort;
    }

    private static @Nullable String choice(
            Setting<List<String>> setting, Settings settings, int index, String... allowed) {
        List<String> values = setting.get(settings);
        if (values.isEmpty()) {
            return null;
        }
        if (values.size() != FIELD.get(settings).size()) {
            throw LarchException.illegalArgument(
                    "index.sort.field:" + FIELD.get(settings) + " " + setting.key() + ":" + values + ", size mismatch");
        }
        String value = values.get(index).toLowerCase(Locale.ROOT);
        if (!List.of(allowed).contains(value)) {
            throw LarchException.illegalArgument(
                    "Illegal value [" + value + "] for [" + setting.key() + "], must be one of " + List.of(allowed));
        }
        return value;
    }
}
