package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonWriter;
import dev.larch.index.mapping.field.Completions;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.Fuzziness;
import dev.larch.search.query.LuceneQueries;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.term.RegexpSpec;
import dev.larch.search.scan.DocumentMatcher;
import dev.larch.search.sort.Rank;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreMode;
import org.apache.lucene.search.Weight;
import org.apache.lucene.search.suggest.document.CompletionQuery;
import org.apache.lucene.search.suggest.document.FuzzyCompletionQuery;
import org.apache.lucene.search.suggest.document.PrefixCompletionQuery;
import org.apache.lucene.search.suggest.document.RegexCompletionQuery;
import org.apache.lucene.search.suggest.document.SuggestIndexSearcher;
import org.apache.lucene.search.suggest.document.TopSuggestDocs;
import org.apache.lucene.search.suggest.document.TopSuggestDocsCollector;
import org.apache.lucene.util.automaton.Operations;
import org.jspecify.annotations.Nullable;

/** Offers the inputs of a completion field that start with the text, the weightiest first, each with its document. */
public record CompletionSuggester(
        @Nullable Fuzzy fuzzy, @Nullable Regex regex, JsonObject contexts, boolean skipDuplicates)
        implements Suggester {

    /** Tolerance for typing errors in the prefix. */
    public record Fuzzy(
            String fuzziness,
            boolean transpositions,
            int minLength,
            int prefixLength,
            boolean unicodeAware,
            int maxStates) {}

    /** How to read the text as a regular expression. */
    public record Regex(int flags, int maxStates) {}

    static CompletionSuggester parse(JsonFields fields, boolean byRegex) {
        Fuzzy fuzzy = fuzzy(fields.get("fuzzy"));
        JsonFields regexOptions = fields.objectOrEmpty("regex").fields("regex");
        Regex regex = new Regex(
                RegexpSpec.syntax(regexOptions.string("flags", "ALL")),
                regexOptions.integer("max_determinized_states", Operations.DEFAULT_DETERMINIZE_WORK_LIMIT));
        regexOptions.finish();
        if (byRegex && fuzzy != null) {
            throw LarchException.illegalArgument("can not use 'fuzzy' options with 'regex'");
        }
        JsonObject contexts =
                fields.has("context") ? fields.objectOrEmpty("context") : fields.objectOrEmpty("contexts");
        return new CompletionSuggester(fuzzy, byRegex ? regex : null, contexts, fields.bool("skip_duplicates", false));
    }

    private static @Nullable Fuzzy fuzzy(@Nullable Json option) {
        if (option == null || (option.isScalar() && !option.asBoolean("fuzzy"))) {
            return null;
        }
        JsonFields fields = (option.isScalar() ? JsonObject.EMPTY : option.asObject("fuzzy")).fields("fuzzy");
        Fuzzy fuzzy = new Fuzzy(
                fields.string("fuzziness", "1"),
                fields.bool("transpositions", true),
                fields.integer("min_length", 3),
                fields.integer("prefix_length", 1),
                fields.bool("unicode_aware", false),
                fields.integer("max_determinized_states", Operations.DEFAULT_DETERMINIZE_WORK_LIMIT));
        fields.finish();
        if (fuzzy.minLength < 0 || fuzzy.prefixLength < 0) {
            throw LarchException.illegalArgument("min_length and prefix_length must not be negative");
        }
        return fuzzy;
    }

    @Override
    public String typeName() {
        return "completion";
    }

    @Override
    public List<SuggestionEntry> suggest(
            SuggesterRequest request, QueryContext context, Function<List<Rank>, List<Hit>> fetch) throws IOException {
        FieldType field = request.fieldIn(context);
        Completions completions = field.completions();
        if (completions == null) {
            throw LarchException.illegalArgument("Field [" + request.field() + "] is not a completion suggest field");
        }
        IndexSearcher searcher = context.requireSearcher();
        Query visible = searcher.rewrite(context.visibleOnly(LuceneQueries.all()));
        BestPerDocument collector = new BestPerDocument(
                request.shardSize(), skipDuplicates, searcher.createWeight(visible, ScoreMode.COMPLETE_NO_SCORES, 1));
        new SuggestIndexSearcher(searcher.getIndexReader())
                .suggest(
                        completions
                                .contexts()
                                .restrict(query(new Term(field.name(), request.text()), completions), contexts),
                        collector);
        TopSuggestDocs.SuggestScoreDoc[] found = collector.get().scoreLookupDocs();
        List<Hit> hits = fetch.apply(Arrays.stream(found)
                .map(doc -> new Rank(doc.doc, doc.score, List.of(), null))
                .toList());
        List<SuggestionOption> options = new ArrayList<>();
        for (int index = 0; index < found.length; index++) {
            List<String> matched = collector.contextsByDocument.getOrDefault(found[index].doc, List.of());
            JsonObject details = matched.isEmpty()
                    ? JsonObject.EMPTY
                    : JsonObject.of("contexts", completions.contexts().byName(matched));
            options.add(
                    new SuggestionOption(found[index].key.toString(), found[index].score, 0, details, hits.get(index)));
        }
        return List.of(SuggestionEntry.whole(request.text(), Double.NEGATIVE_INFINITY, options));
    }

    private CompletionQuery query(Term term, Completions completions) {
        if (regex != null) {
            return new RegexCompletionQuery(term, regex.flags, regex.maxStates);
        }
        if (fuzzy == null) {
            return new PrefixCompletionQuery(completions.queryAnalyzer(), term);
        }
        return new FuzzyCompletionQuery(
                completions.queryAnalyzer(),
                term,
                null,
                Fuzziness.parse(fuzzy.fuzziness).edits(term.text()),
                fuzzy.transpositions,
                fuzzy.prefixLength,
                fuzzy.minLength,
                fuzzy.unicodeAware,
                fuzzy.maxStates);
    }

    @Override
    public List<SuggestionOption> merge(List<SuggestionOption> options) {
        List<SuggestionOption> sorted = new ArrayList<>(options);
        sorted.sort(SuggestionOption.BY_SCORE.thenComparing(SuggestionOption::text));
        return skipDuplicates ? SuggestionOption.distinct(sorted, (first, _) -> first) : sorted;
    }

    @Override
    public void write(SuggestionOption option, JsonWriter out) {
        Objects.requireNonNull(option.hit()).writeMembers(out, false);
        out.members(option.details());
    }

    /** Keeps a document's first, and so best, input, and notes every context in which it matched. */
    private static final class BestPerDocument extends TopSuggestDocsCollector {
        private final Map<Integer, List<String>> contextsByDocument = new HashMap<>();
        private final Weight visible;
        private @Nullable LeafReaderContext leaf;

        BestPerDocument(int size, boolean skipDuplicates, Weight visible) {
            super(size, skipDuplicates);
            this.visible = visible;
        }

        @Override
        protected void doSetNextReader(LeafReaderContext next) throws IOException {
            super.doSetNextReader(next);
            leaf = next;
        }

        @Override
        public void collect(int doc, CharSequence key, @Nullable CharSequence context, float score) throws IOException {
            if (!new DocumentMatcher(visible, Objects.requireNonNull(leaf)).matches(doc)) {
                return;
            }
            boolean first = !contextsByDocument.containsKey(docBase + doc);
            List<String> matched = contextsByDocument.computeIfAbsent(docBase + doc, _ -> new ArrayList<>());
            if (context != null) {
                matched.add(context.toString());
            }
            if (first) {
                super.collect(doc, key, context, score);
            }
        }
    }
}
