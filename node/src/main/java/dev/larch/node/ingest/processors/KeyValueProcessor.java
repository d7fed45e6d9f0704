package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.patterns.RegexInput;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The {@code kv} processor. A key that comes again makes a list. */
final class KeyValueProcessor implements IngestProcessor {
    private final String field;
    private final Pattern pairSeparator;
    private final Pattern valueSeparator;
    private final String prefix;
    private final @Nullable List<String> included;
    private final List<String> excluded;
    private final @Nullable Pattern keyEdges;
    private final @Nullable Pattern valueEdges;
    private final boolean stripBrackets;
    private final boolean ignoreMissing;

    KeyValueProcessor(ProcessorOptions options) {
        this.field = options.text("field");
        this.pairSeparator = options.regex("field_split");
        this.valueSeparator = options.regex("value_split");
        String target = options.optionalText("target_field");
        this.prefix = (target == null ? "" : target + ".") + options.text("prefix", "");
        this.included = options.has("include_keys") ? options.texts("include_keys") : null;
        this.excluded = options.has("exclude_keys") ? options.texts("exclude_keys") : List.of();
        this.keyEdges = edges(options.optionalText("trim_key"));
        this.valueEdges = edges(options.optionalText("trim_value"));
        this.stripBrackets = options.flag("strip_brackets", false);
        this.ignoreMissing = options.ignoreMissing();
    }

    /** The option is the inside of a character class, so that {@code \s} works in it. */
    private static @Nullable Pattern edges(@Nullable String characters) {
        return characters == null ? null : Pattern.compile("^[" + characters + "]+|[" + characters + "]+$");
    }

    @Override
    public void process(IngestDocument document, PipelineRun run) {
        String text = document.read(field, String.class, ignoreMissing);
        if (text == null) {
            return;
        }
        for (String pair : pairSeparator.split(RegexInput.of(text))) {
            String[] parts = valueSeparator.split(RegexInput.of(pair), 2);
            if (parts.length != 2) {
                throw LarchException.illegalArgument(
                        "field [" + field + "] does not contain value_split [" + valueSeparator + "]");
            }
            String key = trim(parts[0], keyEdges);
            if ((included == null || included.contains(key)) && !excluded.contains(key)) {
                add(document, prefix + key, trim(stripBrackets ? withoutBrackets(parts[1]) : parts[1], valueEdges));
            }
        }
    }

    private static void add(IngestDocument document, String path, String value) {
        if (document.has(path)) {
            document.append(path, value, true);
        } else {
            document.set(path, value);
        }
    }

    private static String trim(String text, @Nullable Pattern edges) {
        return edges == null ? text : edges.matcher(RegexInput.of(text)).replaceAll("");
    }

    private static String withoutBrackets(String text) {
        int start = !text.isEmpty() && "([<\"'".indexOf(text.charAt(0)) >= 0 ? 1 : 0;
        boolean closed = text.length() > start && ")]>\"'".indexOf(text.charAt(text.length() - 1)) >= 0;
        return text.substring(start, text.length() - (closed ? 1 : 0));
    }
}
