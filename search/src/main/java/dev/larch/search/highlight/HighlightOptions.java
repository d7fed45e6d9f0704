package dev.larch.search.highlight;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.text.Scalars;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.dsl.QueryParsers;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.lucene.search.highlight.SimpleHTMLEncoder;
import org.jspecify.annotations.Nullable;

/** How to highlight the fields that one name or pattern selects. */
public record HighlightOptions(
        String pattern,
        String type,
        Markup markup,
        Fragments fragments,
        Boundaries boundaries,
        @Nullable QuerySpec query,
        boolean requireFieldMatch,
        boolean forceSource,
        List<String> matchedFields,
        int phraseLimit) {

    /** What is put around a match, and whether the text between is escaped for HTML. */
    public record Markup(List<String> preTags, List<String> postTags, boolean escapeHtml) {
        String encode(String text) {
            return escapeHtml ? SimpleHTMLEncoder.htmlEncode(text) : text;
        }
    }

    /** How many pieces of what size to return; a count of zero means whole values. */
    public record Fragments(int size, int count, int offset, boolean byScore, int noMatchSize, String fragmenter) {}

    /** Where a piece may start and end. */
    public record Boundaries(@Nullable Scanner scanner, String characters, int maxScan, String languageTag) {
        Locale locale() {
            return Locale.forLanguageTag(languageTag);
        }
    }

    /** The kinds of boundary. */
    public enum Scanner {
        CHARS,
        WORD,
        SENTENCE
    }

    /** Reads the {@code highlight} option. A field's own options override those beside {@code fields}. */
    public static List<HighlightOptions> parse(JsonObject highlight, @Nullable DocumentLookup lookup) {
        JsonObject shared = highlight.without("fields");
        HighlightOptions defaults = read("", shared, "highlight", lookup);
        List<HighlightOptions> all = new ArrayList<>();
        Json fields = Objects.requireNonNullElse(highlight.get("fields"), JsonObject.EMPTY);
        for (Json group : fields.asList()) {
            group.asObject("fields").forEach((pattern, own) -> {
                JsonObject overrides = own.asObject(pattern);
                all.add(
                        overrides.isEmpty()
                                ? defaults.forPattern(pattern)
                                : read(
                                        pattern,
                                        shared.toBuilder().putAll(overrides).build(),
                                        "highlight_field",
                                        lookup));
            });
        }
        return all;
    }

    private HighlightOptions forPattern(String name) {
        return new HighlightOptions(
                name,
                type,
                markup,
                fragments,
                boundaries,
                query,
                requireFieldMatch,
                forceSource,
                matchedFields,
                phraseLimit);
    }

    private static HighlightOptions read(
            String pattern, JsonObject object, String owner, @Nullable DocumentLookup lookup) {
        JsonFields fields = object.fields(owner);
        Json query = fields.get("highlight_query");
        // Both are for highlighter plugins; no built-in highlighter reads them.
        fields.object("options");
        fields.bool("highlight_filter");
        HighlightOptions options = new HighlightOptions(
                pattern,
                fields.string("type", "unified"),
                markup(fields),
                fragments(fields),
                boundaries(fields),
                query == null ? null : QueryParsers.parse(query, lookup),
                fields.bool("require_field_match", true),
                fields.bool("force_source", false),
                fields.strings("matched_fields"),
                fields.integer("phrase_limit", 256));
        fields.finish();
        return options;
    }

    private static Markup markup(JsonFields fields) {
        List<String> preTags = fields.strings("pre_tags");
        List<String> postTags = fields.strings("post_tags");
        if (!preTags.isEmpty() && postTags.isEmpty()) {
            throw LarchException.parsing("pre_tags are set but post_tags are not set");
        }
        String schema = fields.string("tags_schema", "default");
        List<String> schemaTags = switch (schema) {
            case "default" -> List.of("<em>");
            case "styled" ->
                IntStream.rangeClosed(1, 10)
                        .mapToObj(number -> "<em class=\"hlt" + number + "\">")
                        .toList();
            default -> throw LarchException.illegalArgument("Unknown tag schema [" + schema + "]");
        };
        return new Markup(
                preTags.isEmpty() ? schemaTags : preTags,
                postTags.isEmpty() ? List.of("</em>") : postTags,
                fields.string("encoder", "default").equals("html"));
    }

    private static Fragments fragments(JsonFields fields) {
        int size = fields.integer("fragment_size", -1);
        int count = fields.integer("number_of_fragments", -1);
        return new Fragments(
                size < 0 ? 100 : size,
                count < 0 ? 5 : count,
                fields.integer("fragment_offset", -1),
                fields.string("order", "none").equalsIgnoreCase("score"),
                fields.integer("no_match_size", 0),
                fields.string("fragmenter", "span"));
    }

    private static Boundaries boundaries(JsonFields fields) {
        String scanner = fields.string("boundary_scanner");
        return new Boundaries(
                scanner == null ? null : Scalars.parseChoice(Scanner.class, scanner, "boundary_scanner"),
                fields.string("boundary_chars", ".,!? \t\n"),
                fields.integer("boundary_max_scan", 20),
                fields.string("boundary_scanner_locale", "und"));
    }
}
