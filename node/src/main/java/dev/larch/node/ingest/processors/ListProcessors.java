package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.node.ingest.patterns.RegexInput;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The processors that make, order and join lists. */
final class ListProcessors {
    private ListProcessors() {}

    static IngestProcessor split(ProcessorOptions options) {
        FieldChange change = FieldChange.read(options);
        Pattern separator = options.regex("separator");
        int limit = options.flag("preserve_trailing", false) ? -1 : 0;
        return change.by(String.class, text -> new ArrayList<>(List.of(separator.split(RegexInput.of(text), limit))));
    }

    static IngestProcessor join(ProcessorOptions options) {
        FieldChange change = FieldChange.read(options, false);
        String separator = options.text("separator");
        return change.by(List.class, list -> join(list, separator));
    }

    private static String join(List<?> list, String separator) {
        return list.stream().map(String::valueOf).collect(Collectors.joining(separator));
    }

    static IngestProcessor sort(ProcessorOptions options) {
        FieldChange change = FieldChange.read(options, false);
        String order = options.text("order", "asc");
        if (!order.equals("asc") && !order.equals("desc")) {
            throw ProcessorOptions.invalid(
                    "order", "Sort direction [" + order + "] not recognized. Valid values are: [asc, desc]");
        }
        Comparator<Object> ascending = (left, right) -> compare(left, right, change.field());
        return change.by(List.class, list -> sorted(list, order.equals("asc") ? ascending : ascending.reversed()));
    }

    private static List<Object> sorted(List<?> list, Comparator<Object> order) {
        List<Object> sorted = new ArrayList<>(list);
        sorted.sort(order);
        return sorted;
    }

    private static int compare(Object left, Object right, String field) {
        return switch (left) {
            case String first when right instanceof String second -> first.compareTo(second);
            case Boolean first when right instanceof Boolean second -> first.compareTo(second);
            case Number first
            when right instanceof Number second -> {
                int order = Double.compare(first.doubleValue(), second.doubleValue());
                yield order == 0 ? Long.compare(first.longValue(), second.longValue()) : order;
            }
            case null, default ->
                throw LarchException.illegalArgument(
                        "field [" + field + "] cannot be sorted: [" + left + "] and [" + right + "] do not compare");
        };
    }
}
