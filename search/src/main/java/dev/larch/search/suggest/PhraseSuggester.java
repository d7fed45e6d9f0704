package dev.larch.search.suggest;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonBoolean;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.json.JsonWriter;
import dev.larch.script.ScriptContext;
import dev.larch.script.ScriptSource;
import dev.larch.search.collect.CountingCollector;
import dev.larch.search.hits.Hit;
import dev.larch.search.query.QueryContext;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.scan.Matching;
import dev.larch.search.scan.SearchBudget;
import dev.larch.search.sort.Rank;
import dev.larch.search.suggest.PhraseSearch.Phrase;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Function;
import org.apache.lucene.search.Query;
import org.jspecify.annotations.Nullable;

/** Offers whole corrected phrases, weighed by how often their words occur together. */
public record PhraseSuggester(
        List<Generator> generators,
        @Nullable Integer gramSize,
        float realWordLikelihood,
        float confidence,
        float maxErrors,
        String separator,
        boolean forceUnigrams,
        int tokenLimit,
        Smoothing smoothing,
        @Nullable Tags tags,
        @Nullable Collation collation)
        implements Suggester {

    /** A source of alternative words, with the analyzers that a word passes on its way there and back. */
    public record Generator(
            WordGenerator words,
            @Nullable String preFilter,
            @Nullable String postFilter) {}

    /** What is put around changed words. */
    public record Tags(String before, String after) {}

    /** A query template that a phrase must find documents with; with {@code prune}, it is only told whether. */
    public record Collation(ScriptSource query, JsonObject params, boolean prune) {}

    static PhraseSuggester parse(JsonFields fields) {
        PhraseSuggester suggester = new PhraseSuggester(
                fields.list("direct_generator").stream()
                        .map(PhraseSuggester::generator)
                        .toList(),
                fields.integer("gram_size"),
                fields.floatValue("real_word_error_likelihood", 0.95f),
                fields.floatValue("confidence", 1),
                fields.floatValue("max_errors", 0.5f),
                fields.string("separator", " "),
                fields.bool("force_unigrams", true),
                fields.integer("token_limit", 10),
                Smoothing.parse(fields.objectOrEmpty("smoothing")),
                tags(fields.object("highlight")),
                collation(fields.object("collate")));
        if (suggester.gramSize != null && suggester.gramSize < 1) {
            throw LarchException.illegalArgument("gramSize must be >= 1");
        }
        if (suggester.maxErrors <= 0 || suggester.realWordLikelihood <= 0 || suggester.confidence < 0) {
            throw LarchException.illegalArgument(
                    "max_errors and real_word_error_likelihood must be > 0.0, and confidence >= 0.0");
        }
        if (suggester.tokenLimit < 1 || suggester.tokenLimit > 1000) {
            throw LarchException.illegalArgument("token_limit must be between 1 and 1000");
        }
        return suggester;
    }

    private static Generator generator(Json json) {
        JsonFields fields = json.asObject("direct_generator").fields("direct_generator");
        Generator generator = new Generator(
                WordGenerator.parse(fields.requiredString("field"), fields.integer("size", 5), fields),
                fields.string("pre_filter"),
                fields.string("post_filter"));
        fields.finish();
        return generator;
    }

    private static @Nullable Tags tags(@Nullable JsonObject highlight) {
        if (highlight == null) {
            return null;
        }
        JsonFields fields = highlight.fields("highlight");
        Tags tags = new Tags(fields.requiredString("pre_tag"), fields.requiredString("post_tag"));
        fields.finish();
        return tags;
    }

    private static @Nullable Collation collation(@Nullable JsonObject collate) {
        if (collate == null) {
            return null;
        }
        JsonFields fields = collate.fields("collate");
        Collation collation = new Collation(
                ScriptSource.parse(fields.required("query"), ScriptSource.MUSTACHE),
                fields.objectOrEmpty("params"),
                fields.bool("prune", false));
        fields.finish();
        return collation;
    }

    @Override
    public String typeName() {
        return "phrase";
    }

    @Override
    public List<SuggestionEntry> suggest(
            SuggesterRequest request, QueryContext context, Function<List<Rank>, List<Hit>> fetch) throws IOException {
        PhraseCandidates candidates = new PhraseCandidates(request, this, context);
        List<List<PhraseSearch.Word>> positions = candidates.find();
        if (positions.isEmpty() || positions.size() >= tokenLimit) {
            return List.of(SuggestionEntry.whole(request.text(), 0, List.of()));
        }
        int grams = gramSize == null ? candidates.longestShingle() : gramSize;
        PhraseSearch search = new PhraseSearch(positions, this, grams, candidates.counts());
        List<SuggestionOption> options = new ArrayList<>();
        for (Phrase phrase : search.run(request.shardSize())) {
            JsonObject.Builder details = JsonObject.builder();
            if (tags != null) {
                details.put("highlighted", highlight(phrase, tags));
            }
            boolean found = collation == null || findsDocuments(collation, phrase.text(), context);
            boolean pruning = collation != null && collation.prune;
            if (pruning) {
                details.put("collate_match", found);
            }
            if (found || pruning) {
                options.add(new SuggestionOption(phrase.text(), (float) phrase.score(), 0, details.build(), null));
            }
        }
        return List.of(SuggestionEntry.whole(request.text(), search.cutoff(), options));
    }

    /** Neighbouring changed words share one pair of tags. */
    private static String highlight(Phrase phrase, Tags tags) {
        List<PhraseSearch.Word> words = phrase.words();
        StringJoiner text = new StringJoiner(" ");
        for (int index = 0; index < words.size(); index++) {
            boolean changed = !words.get(index).typed();
            boolean opens = changed && (index == 0 || words.get(index - 1).typed());
            boolean closes = changed
                    && (index == words.size() - 1 || words.get(index + 1).typed());
            text.add((opens ? tags.before : "") + words.get(index).text() + (closes ? tags.after : ""));
        }
        return text.toString();
    }

    private static boolean findsDocuments(Collation collation, String phrase, QueryContext context) throws IOException {
        JsonObject params = collation.query.params().deepMerge(collation.params).with("suggestion", phrase);
        Object rendered = context.scripts()
                .compile(collation.query.withParams(params), ScriptContext.TEMPLATE)
                .run(Map.of());
        Query query =
                context.visibleOnly(context.toQuery(QueryParsers.parse(JsonText.parse(String.valueOf(rendered)))));
        CountingCollector counter = new CountingCollector(0, true);
        Matching.run(
                context.requireSearcher(), context.requireSearcher().rewrite(query), counter, SearchBudget.untimed());
        return counter.total().value() > 0;
    }

    @Override
    public List<SuggestionOption> merge(List<SuggestionOption> options) {
        List<SuggestionOption> merged = SuggestionOption.distinct(options, (first, second) -> {
            boolean secondMatches = second.details().get("collate_match") instanceof JsonBoolean match && match.value();
            return new SuggestionOption(
                    first.text(),
                    Math.max(first.score(), second.score()),
                    0,
                    secondMatches ? second.details() : first.details(),
                    null);
        });
        merged.sort(SuggestionOption.BY_SCORE.thenComparing(SuggestionOption::text));
        return merged;
    }

    @Override
    public void write(SuggestionOption option, JsonWriter out) {
        out.field("score", option.score()).members(option.details());
    }
}
