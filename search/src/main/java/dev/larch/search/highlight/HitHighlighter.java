package dev.larch.search.highlight;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.common.settings.Setting;
import dev.larch.common.text.Wildcards;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.QueryContext;
import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.lucene.index.LeafReader;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;

/** Highlights the hits of one request on one shard. For one thread. */
public final class HitHighlighter {
    public static final Setting<Integer> MAX_ANALYZED_OFFSET = Setting.integer(
                    "index.highlight.max_analyzed_offset", 1_000_000, 1)
            .dynamic()
            .describe("The longest text that a highlighter analyzes anew.");

    private final QueryContext context;
    private final Map<String, Target> targets = new LinkedHashMap<>();

    /** Reads a field's values in the document at hand. */
    @FunctionalInterface
    public interface Texts {
        List<String> of(FieldType field, boolean fromSource);
    }

    private record Target(FieldType field, boolean fromSource, Fragmenter fragmenter) {}

    public HitHighlighter(List<HighlightOptions> requests, Query query, QueryContext context) throws IOException {
        this.context = context;
        for (HighlightOptions options : requests) {
            boolean pattern = Wildcards.isPattern(options.pattern());
            Query highlighted = options.query() == null ? query : context.toQuery(options.query());
            for (String name :
                    pattern ? context.mapping().fieldsMatching(options.pattern()) : Set.of(options.pattern())) {
                FieldType field = context.field(name);
                if (field != null && (!pattern || suits(field, options))) {
                    boolean fromSource = options.forceSource() || !field.isStored();
                    targets.put(name, new Target(field, fromSource, fragmenter(field, options, highlighted)));
                }
            }
        }
    }

    /** The stored fields that it will ask for. */
    public Set<String> storedFields() {
        Set<String> names = new HashSet<>();
        targets.values().stream()
                .filter(target -> !target.fromSource)
                .forEach(target -> names.add(target.field.name()));
        return names;
    }

    /** The {@code highlight} of a hit; {@code doc} counts within the segment. */
    public JsonObject highlight(LeafReader reader, int doc, Texts texts) throws IOException {
        JsonObject.Builder highlights = JsonObject.builder();
        for (Map.Entry<String, Target> entry : targets.entrySet()) {
            Target target = entry.getValue();
            List<String> values = indexedOf(texts.of(target.field, target.fromSource), target.field);
            List<String> fragments = values.isEmpty() ? List.of() : target.fragmenter.fragments(reader, doc, values);
            if (!fragments.isEmpty()) {
                highlights.put(entry.getKey(), fragments);
            }
        }
        return highlights.build();
    }

    private static List<String> indexedOf(List<String> values, FieldType field) {
        return field.indexesWholeValues()
                ? values.stream()
                        .filter(value -> value.length() <= field.ignoreAbove())
                        .toList()
                : values;
    }

    private static boolean suits(FieldType field, HighlightOptions options) {
        boolean textual = field.isTokenized() || field.indexesWholeValues();
        boolean internal = MetaFields.isReserved(field.name())
                || field.name().endsWith("._index_prefix")
                || field.name().endsWith("._index_phrase");
        return textual && !internal && (!options.type().equals("fvh") || hasVectorOffsets(field));
    }

    private static boolean hasVectorOffsets(FieldType field) {
        JsonObject.Builder options = JsonObject.builder();
        field.options().writeTo(options, false);
        return options.build().get("term_vector") instanceof JsonString vectors
                && vectors.value().startsWith("with_positions_offsets");
    }

    private Fragmenter fragmenter(FieldType field, HighlightOptions options, Query query) throws IOException {
        String name = field.name();
        boolean merging = options.type().equals("fvh");
        Predicate<String> queryFields = other -> !options.requireFieldMatch()
                || other.equals(name)
                || (merging && options.matchedFields().contains(other));
        IndexSearcher searcher = context.requireSearcher();
        HighlightedField target = new HighlightedField(
                name,
                field.indexAnalyzer(),
                !field.isTokenized(),
                options,
                queryFields,
                QueryLeaves.of(query, searcher, queryFields),
                MAX_ANALYZED_OFFSET.get(context.schema().settings()));
        return switch (options.type()) {
            case "unified", "postings" -> new UnifiedFragmenter(target, searcher, hasVectorOffsets(field));
            case "plain" -> new PlainFragmenter(target);
            case "fvh" -> {
                if (!hasVectorOffsets(field)) {
                    throw LarchException.illegalArgument("the field [" + name + "] should be indexed with term vector "
                            + "with position offsets to be used with fast vector highlighter");
                }
                yield new VectorFragmenter(target, searcher);
            }
            default ->
                throw LarchException.illegalArgument(
                        "unknown highlighter type [" + options.type() + "] for the field [" + name + "]");
        };
    }
}
