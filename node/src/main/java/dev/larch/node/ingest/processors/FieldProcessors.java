package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The processors that add, move and remove fields. */
final class FieldProcessors {
    private FieldProcessors() {}

    static IngestProcessor set(ProcessorOptions options) {
        Function<IngestDocument, String> field = options.template(options.text("field"));
        Function<IngestDocument, @Nullable Object> value = options.valueTemplate(options.required("value"));
        boolean override = options.flag("override", true);
        boolean ignoreEmpty = options.flag("ignore_empty_value", false);
        return (document, _) -> {
            String path = field.apply(document);
            if (override || document.read(path, Object.class, true) == null) {
                Object filled = value.apply(document);
                if (!ignoreEmpty || !"".equals(filled)) {
                    document.set(path, filled);
                }
            }
        };
    }

    static IngestProcessor append(ProcessorOptions options) {
        Function<IngestDocument, String> field = options.template(options.text("field"));
        Function<IngestDocument, @Nullable Object> value = options.valueTemplate(options.required("value"));
        boolean allowDuplicates = options.flag("allow_duplicates", true);
        return (document, _) -> document.append(field.apply(document), value.apply(document), allowDuplicates);
    }

    static IngestProcessor remove(ProcessorOptions options) {
        List<Function<IngestDocument, String>> fields = options.required("field").asStrings("field").stream()
                .map(options::template)
                .toList();
        boolean ignoreMissing = options.ignoreMissing();
        return (document, _) -> {
            for (Function<IngestDocument, String> field : fields) {
                String path = field.apply(document);
                if (!ignoreMissing || document.has(path)) {
                    document.remove(path);
                }
            }
        };
    }

    static IngestProcessor rename(ProcessorOptions options) {
        Function<IngestDocument, String> field = options.template(options.text("field"));
        Function<IngestDocument, String> target = options.template(options.text("target_field"));
        boolean ignoreMissing = options.ignoreMissing();
        return (document, _) -> {
            String from = field.apply(document);
            if (document.has(from)) {
                move(document, from, target.apply(document));
            } else if (!ignoreMissing) {
                throw LarchException.illegalArgument("field [" + from + "] doesn't exist");
            }
        };
    }

    /** The field goes first, so that {@code a} can become {@code a.b}; it comes back if the target cannot be set. */
    private static void move(IngestDocument document, String from, String to) {
        if (document.has(to)) {
            throw LarchException.illegalArgument("field [" + to + "] already exists");
        }
        Object value = document.get(from);
        document.remove(from);
        try {
            document.set(to, value);
        } catch (LarchException refused) {
            document.set(from, value);
            throw refused;
        }
    }

    static IngestProcessor expandDots(ProcessorOptions options) {
        String field = options.text("field");
        String parent = options.optionalText("path");
        if (!field.contains(".")) {
            throw ProcessorOptions.invalid("field", "field does not contain a dot");
        }
        if (field.startsWith(".") || field.endsWith(".")) {
            throw ProcessorOptions.invalid("field", "Field can't start or end with a dot");
        }
        if (field.contains("..")) {
            throw ProcessorOptions.invalid("field", "No space between dots");
        }
        String path = parent == null ? field : parent + "." + field;
        return (document, _) -> {
            Map<?, ?> holder = parent == null ? document.fields() : document.require(parent, Map.class);
            if (!holder.containsKey(field)) {
                return;
            }
            if (document.has(path)) {
                document.append(path, holder.get(field), true);
            } else {
                document.set(path, holder.get(field));
            }
            holder.remove(field);
        };
    }
}
