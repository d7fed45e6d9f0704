package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/** The options of a processor that reads one field and writes the result there or to {@code target_field}. */
record FieldChange(String field, String target, boolean ignoreMissing) {
    static FieldChange read(ProcessorOptions options) {
        return read(options, options.ignoreMissing());
    }

    static FieldChange read(ProcessorOptions options, boolean ignoreMissing) {
        String field = options.text("field");
        return new FieldChange(field, options.text("target_field", field), ignoreMissing);
    }

    <T> IngestProcessor by(Class<T> type, Function<T, Object> change) {
        return (document, _) -> {
            T value = document.read(field, type, ignoreMissing);
            if (value != null) {
                document.set(target, change.apply(value));
            }
        };
    }

    /** Changes a single value, or each element of a list. */
    IngestProcessor byElement(UnaryOperator<Object> change) {
        return by(Object.class, value -> {
            if (!(value instanceof List<?> list)) {
                return change.apply(value);
            }
            List<Object> changed = new ArrayList<>(list.size());
            for (Object element : list) {
                if (element == null) {
                    throw LarchException.illegalArgument(
                            "field [" + field + "] has a null element, cannot process it.");
                }
                changed.add(change.apply(element));
            }
            return changed;
        });
    }
}
