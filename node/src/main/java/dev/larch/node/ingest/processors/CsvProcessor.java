package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.node.ingest.document.IngestDocument;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.PipelineRun;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code csv} processor, which reads one record from a field. */
final class CsvProcessor implements IngestProcessor {
    private final String field;
    private final List<String> targets;
    private final char separator;
    private final char quote;
    private final boolean trim;
    private final boolean ignoreMissing;
    private final @Nullable Json emptyValue;

    CsvProcessor(ProcessorOptions options) {
        this.field = options.text("field");
        this.quote = character(options, "quote", "\"");
        this.separator = character(options, "separator", ",");
        this.trim = options.flag("trim", false);
        this.ignoreMissing = options.ignoreMissing();
        this.emptyValue = options.raw("empty_value");
        this.targets = options.texts("target_fields");
        if (targets.isEmpty()) {
            throw ProcessorOptions.invalid("target_fields", "target fields list can't be empty");
        }
    }

    private static char character(ProcessorOptions options, String key, String fallback) {
        String text = options.text(key, fallback);
        if (text.length() != 1) {
            throw ProcessorOptions.invalid(key, key + " has to be single character");
        }
        return text.charAt(0);
    }

    @Override
    public void process(IngestDocument document, PipelineRun run) {
        String line = document.read(field, String.class, ignoreMissing);
        int position = 0;
        for (int column = 0; line != null && column < targets.size() && position <= line.length(); column++) {
            StringBuilder value = new StringBuilder();
            int start = skipBlanks(line, position);
            boolean quoted = start < line.length() && line.charAt(start) == quote;
            position =
                    1 + (quoted ? readQuoted(line, start + 1, value) : readPlain(line, trim ? start : position, value));
            if (!value.isEmpty()) {
                document.set(targets.get(column), value.toString());
            } else if (emptyValue != null) {
                document.set(targets.get(column), emptyValue.toJava());
            }
        }
    }

    private int readPlain(String line, int start, StringBuilder value) {
        int end = start;
        while (end < line.length() && line.charAt(end) != separator) {
            char character = line.charAt(end);
            if (character == quote || character == '\n' || character == '\r') {
                throw LarchException.illegalArgument("Illegal character inside unquoted field at " + end);
            }
            end++;
        }
        String text = line.substring(start, end);
        value.append(trim ? text.stripTrailing() : text);
        return end;
    }

    private int readQuoted(String line, int start, StringBuilder value) {
        int position = start;
        while (true) {
            int close = line.indexOf(quote, position);
            if (close < 0) {
                throw LarchException.illegalArgument("Unmatched quote");
            }
            value.append(line, position, close);
            position = close + 1;
            if (position == line.length() || line.charAt(position) != quote) {
                break;
            }
            value.append(line.charAt(position++));
        }
        int end = skipBlanks(line, position);
        if (end < line.length() && line.charAt(end) != separator) {
            throw LarchException.illegalArgument("character '" + line.charAt(end) + "' after quoted field at " + end);
        }
        return end;
    }

    private int skipBlanks(String line, int start) {
        int position = start;
        while (position < line.length()
                && line.charAt(position) != separator
                && " \t".indexOf(line.charAt(position)) >= 0) {
            position++;
        }
        return position;
    }
}
