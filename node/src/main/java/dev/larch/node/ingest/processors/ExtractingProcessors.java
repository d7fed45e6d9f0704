package dev.larch.node.ingest.processors;

import dev.larch.common.error.LarchException;
import dev.larch.node.ingest.patterns.Dissect;
import dev.larch.node.ingest.patterns.Grok;
import dev.larch.node.ingest.patterns.GrokPatterns;
import dev.larch.node.ingest.pipeline.IngestProcessor;
import dev.larch.node.ingest.pipeline.ProcessorOptions;
import dev.larch.script.painless.library.IngestFunctions;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The processors that take fields out of a string by a pattern, or as JSON. */
final class ExtractingProcessors {
    private ExtractingProcessors() {}

    static IngestProcessor grok(ProcessorOptions options) {
        String field = options.text("field");
        List<Grok> patterns = compileGrok(options);
        boolean traceMatch = options.flag("trace_match", false);
        boolean ignoreMissing = options.ignoreMissing();
        return (document, _) -> {
            String text = document.read(field, String.class, ignoreMissing);
            if (text == null) {
                return;
            }
            Grok.Match match = Grok.matchFirst(patterns, text);
            if (match == null) {
                throw LarchException.illegalArgument(
                        "Provided Grok expressions do not match field value: [" + text + "]");
            }
            match.captures().forEach(document::set);
            if (traceMatch) {
                document.ingest().put("_grok_match_index", String.valueOf(match.patternIndex()));
            }
        };
    }

    private static List<Grok> compileGrok(ProcessorOptions options) {
        List<String> patterns = options.texts("patterns");
        if (patterns.isEmpty()) {
            throw ProcessorOptions.invalid("patterns", "List of patterns must not be empty");
        }
        Map<String, String> definitions = new HashMap<>(GrokPatterns.builtIn());
        if (options.has("pattern_definitions")) {
            options.required("pattern_definitions")
                    .asObject("pattern_definitions")
                    .forEach((name, regex) -> definitions.put(name, regex.asString(name)));
        }
        try {
            return patterns.stream()
                    .map(pattern -> new Grok(pattern, definitions))
                    .toList();
        } catch (IllegalArgumentException malformed) {
            throw ProcessorOptions.invalid(
                    "patterns", "Invalid regex pattern found in: " + patterns + ". " + malformed.getMessage());
        }
    }

    static IngestProcessor dissect(ProcessorOptions options) {
        String field = options.text("field");
        Dissect pattern = new Dissect(options.text("pattern"), options.text("append_separator", ""));
        boolean ignoreMissing = options.ignoreMissing();
        return (document, _) -> {
            String text = document.read(field, String.class, ignoreMissing);
            if (text != null) {
                pattern.match(text).forEach(document::set);
            }
        };
    }

    static IngestProcessor json(ProcessorOptions options) {
        String field = options.text("field");
        String target = options.text("target_field", field);
        boolean addToRoot = options.flag("add_to_root", false);
        if (addToRoot && options.has("target_field")) {
            throw ProcessorOptions.invalid(
                    "target_field", "Cannot set a target field while also setting `add_to_root` to true");
        }
        return (document, _) -> {
            Object parsed = IngestFunctions.json(document.get(field));
            if (addToRoot) {
                IngestFunctions.addMembers(parsed, document.fields());
            } else {
                document.set(target, parsed);
            }
        };
    }
}
