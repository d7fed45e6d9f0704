package dev.larch.index.mapping.field;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonString;
import dev.larch.index.analysis.ExtendedAnalyzer;
import dev.larch.index.analysis.NamedAnalyzer;
import dev.larch.index.analysis.TokenMeters;
import dev.larch.index.cost.Growth;
import dev.larch.index.mapping.option.Option;
import java.util.List;
import java.util.Objects;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.miscellaneous.ConcatenateGraphFilter;
import org.apache.lucene.codecs.PostingsFormat;
import org.apache.lucene.search.suggest.document.Completion104PostingsFormat;
import org.apache.lucene.search.suggest.document.CompletionAnalyzer;
import org.apache.lucene.search.suggest.document.ContextSuggestField;
import org.apache.lucene.search.suggest.document.SuggestField;
import org.jspecify.annotations.Nullable;

/** The type {@code completion}: inputs with weights, and optionally contexts, for the completion suggester. */
public final class CompletionFieldType extends TermBasedFieldType {
    static final Option<String> ANALYZER = Option.text("analyzer", "simple").alwaysPrinted();
    static final Option<Boolean> PRESERVE_SEPARATORS =
            Option.bool("preserve_separators", true).alwaysPrinted();
    static final Option<Boolean> PRESERVE_GAPS =
            Option.bool("preserve_position_increments", true).alwaysPrinted();
    static final Option<Integer> MAX_INPUT_LENGTH =
            Option.integer("max_input_length", 50, 1).updatable().alwaysPrinted();
    static final Option<Json> CONTEXTS = Option.of("contexts", null, CompletionContexts::normalize);
    static final List<Option<?>> OPTIONS = List.of(
            ANALYZER,
            AnalyzedFieldType.SEARCH_ANALYZER,
            PRESERVE_SEPARATORS,
            PRESERVE_GAPS,
            MAX_INPUT_LENGTH,
            CONTEXTS,
            FieldOptions.META);

    /** The tokens of an input become an automaton, with a state for each byte, before its paths are listed. */
    private static final int BYTES_PER_GRAPH_CHARACTER = 200;

    private static final int BYTES_PER_CONTEXT = 96;

    private final CompletionAnalyzer indexAnalyzer;
    private final CompletionAnalyzer queryAnalyzer;
    private final NamedAnalyzer named;
    private final CompletionContexts contexts;

    CompletionFieldType(FieldDefinition definition) {
        super(definition);
        String analyzer = options().get(ANALYZER);
        indexAnalyzer = wrap(analyzer);
        queryAnalyzer = wrap(Objects.requireNonNullElse(options().find(AnalyzedFieldType.SEARCH_ANALYZER), analyzer));
        Growth words = AnalyzedFieldType.analyzer(definition, analyzer).growth();
        int paths = words.has(Growth.Trait.STACKS) ? ConcatenateGraphFilter.DEFAULT_MAX_GRAPH_EXPANSIONS : 1;
        named = new NamedAnalyzer(
                analyzer, indexAnalyzer, NamedAnalyzer.DEFAULT_POSITION_GAP, words.then(Growth.times(4 * paths)));
        contexts = new CompletionContexts(name(), options().find(CONTEXTS));
    }

    private CompletionAnalyzer wrap(String name) {
        Analyzer analyzer = new ExtendedAnalyzer(
                AnalyzedFieldType.analyzer(definition(), name).analyzer(),
                tokens -> TokenMeters.kept(tokens, BYTES_PER_GRAPH_CHARACTER, BYTES_PER_GRAPH_CHARACTER, false),
                Growth.NONE);
        return new CompletionAnalyzer(
                analyzer, options().get(PRESERVE_SEPARATORS), options().get(PRESERVE_GAPS));
    }

    @Override
    public PostingsFormat postingsFormat() {
        return Postings.FORMAT;
    }

    @Override
    public Completions completions() {
        return new Completions(queryAnalyzer, contexts);
    }

    public CompletionContexts contexts() {
        return contexts;
    }

    @Override
    public NamedAnalyzer indexAnalyzer() {
        return named;
    }

    @Override
    public boolean takesArrays() {
        return true;
    }

    @Override
    public void index(SourceValue value, FieldSink sink) {
        JsonObject entry =
                value.json() instanceof JsonObject object ? object : JsonObject.of("input", textOf(value.json()));
        JsonFields fields = entry.fields(name());
        List<Json> inputs = fields.list("input");
        int weight = weight(fields.get("weight"));
        JsonObject given = fields.object("contexts");
        fields.finish(key -> LarchException.illegalArgument(
                "unknown field name [" + key + "], must be one of [input, weight, contexts]"));
        if (given != null && contexts.isEmpty()) {
            throw LarchException.illegalArgument("contexts field is not supported for field: [" + name() + "]");
        }
        for (Json json : inputs) {
            String input = shorten(textOf(json));
            if (input.isBlank()) {
                sink.markIgnored(name());
            } else if (contexts.isEmpty()) {
                sink.add(new SuggestField(name(), input, weight));
            } else {
                addInContexts(input, weight, contexts.ofEntry(given, sink), sink);
            }
        }
        sink.markPresent(name());
    }

    /** Each context is the prefix of a term of its own. */
    private void addInContexts(String input, int weight, CharSequence[] prefixes, FieldSink sink) {
        for (CharSequence prefix : prefixes) {
            sink.budget().hold(BYTES_PER_CONTEXT + prefix.length());
            sink.expectTerms(name(), prefix.length() + input.length());
        }
        sink.add(new ContextSuggestField(name(), input, weight, prefixes));
    }

    private static String textOf(Json input) {
        if (input instanceof JsonString(String text)) {
            return text;
        }
        throw LarchException.parsing("a completion input must be a string, but was [" + input.tokenName() + "]");
    }

    private static int weight(@Nullable Json given) {
        Number weight = given == null ? 1 : given.asNumber("weight");
        if (!(weight instanceof Integer || weight instanceof Long)) {
            throw LarchException.illegalArgument("weight must be an integer, but was [" + weight + "]");
        }
        if (weight.longValue() < 0 || weight.longValue() > Integer.MAX_VALUE) {
            throw LarchException.illegalArgument(
                    "weight must be in the interval [0..2147483647], but was [" + weight + "]");
        }
        return weight.intValue();
    }

    private String shorten(String input) {
        int limit = options().get(MAX_INPUT_LENGTH);
        if (input.length() <= limit) {
            return input;
        }
        return input.substring(0, Character.isHighSurrogate(input.charAt(limit - 1)) ? limit + 1 : limit);
    }

    /** A multi-field of another type gets the inputs alone. */
    @Override
    public List<SourceValue> valuesForMultiField(SourceValue value, FieldType multiField) {
        if (multiField instanceof CompletionFieldType || !(value.json() instanceof JsonObject entry)) {
            return List.of(value);
        }
        return entry.fields(name()).list("input").stream().map(SourceValue::of).toList();
    }

    @Override
    public Object valueFromSource(Json value, @Nullable String format) {
        refuseFormat(format);
        return value;
    }

    /** Loaded when the first such field is written. */
    private static final class Postings {
        static final PostingsFormat FORMAT = new Completion104PostingsFormat();
    }
}
