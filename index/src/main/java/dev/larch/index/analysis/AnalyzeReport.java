package dev.larch.index.analysis;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.settings.Settings;
import dev.larch.index.cost.WorkBudget;
import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionLengthAttribute;
import org.apache.lucene.analysis.tokenattributes.TypeAttribute;
import org.jspecify.annotations.Nullable;

/** Runs an {@link AnalyzeRequest} and writes the tokens, or with {@code explain} those after each step. */
public final class AnalyzeReport {
    private static final Set<String> ALWAYS_SHOWN =
            Set.of("term", "startOffset", "endOffset", "type", "positionIncrement");

    /** A token as a tree and again as text, which may spell a character with six. */
    private static final int BYTES_PER_TOKEN = 640;

    private static final int BYTES_PER_CHARACTER = 16;

    private final AnalyzeRequest request;
    private final String field;
    private final int maxTokens;
    private final WorkBudget budget;

    private AnalyzeReport(AnalyzeRequest request, int maxTokens, WorkBudget budget) {
        this.budget = budget;
        this.request = request;
        this.field = Objects.requireNonNullElse(request.field(), "");
        this.maxTokens = maxTokens;
    }

    /**
     * Returns the reply's body.
     *
     * @param fieldAnalyzers gives the analyzer of a mapped field and null for an unmapped one; null without an index
     */
    public static JsonObject of(
            AnalyzeRequest request,
            IndexAnalyzers analyzers,
            Settings indexSettings,
            @Nullable Function<String, @Nullable NamedAnalyzer> fieldAnalyzers) {
        long length = request.texts().stream().mapToLong(String::length).sum();
        try (WorkBudget budget =
                WorkBudget.forRequest(WorkBudget.STEPS.get(indexSettings)).allowFor(length)) {
            return new AnalyzeReport(request, IndexAnalyzers.MAX_TOKEN_COUNT.get(indexSettings), budget)
                    .run(analyzers, fieldAnalyzers);
        }
    }

    private JsonObject run(
            IndexAnalyzers analyzers, @Nullable Function<String, @Nullable NamedAnalyzer> fieldAnalyzers) {
        if (!request.hasParts()) {
            NamedAnalyzer analyzer = named(request, analyzers, fieldAnalyzers);
            // The gap between texts comes from an index; without one, Elasticsearch shows none.
            return run(fieldAnalyzers == null ? analyzer.withPositionGap(0) : analyzer);
        }
        String scope = fieldAnalyzers == null ? "global " : "";
        try (ChainAnalyzer chain = analyzers
                .parts()
                .chain(
                        request.charFilters(),
                        request.tokenizer(),
                        request.filters(),
                        1,
                        (kind, name) -> "failed to find " + scope + kind + " under [" + name + "]")) {
            if (request.tokenizer() == null) {
                AnalysisParts.checkNormalizer(chain, "Custom normalizer ");
            }
            return run(new NamedAnalyzer("_custom", chain, request.explain() ? 0 : NamedAnalyzer.DEFAULT_POSITION_GAP));
        }
    }

    private static NamedAnalyzer named(
            AnalyzeRequest request,
            IndexAnalyzers analyzers,
            @Nullable Function<String, @Nullable NamedAnalyzer> fieldAnalyzers) {
        if (request.analyzer() != null) {
            String scope = fieldAnalyzers == null ? "global " : "";
            return found(analyzers.analyzer(request.analyzer()), scope + "analyzer [" + request.analyzer() + "]");
        }
        if (request.normalizer() != null) {
            return found(analyzers.normalizer(request.normalizer()), "normalizer under [" + request.normalizer() + "]");
        }
        if (fieldAnalyzers == null) {
            return found(IndexAnalyzers.builtIn("standard"), "analyzer [standard]");
        }
        NamedAnalyzer ofField = request.field() == null ? null : fieldAnalyzers.apply(request.field());
        return ofField == null ? analyzers.defaultIndexAnalyzer() : ofField;
    }

    private static NamedAnalyzer found(@Nullable NamedAnalyzer analyzer, String what) {
        if (analyzer == null) {
            throw LarchException.illegalArgument("failed to find " + what);
        }
        return analyzer;
    }

    private JsonObject run(NamedAnalyzer analyzer) {
        try {
            return request.explain()
                    ? JsonObject.of("detail", detail(analyzer))
                    : JsonObject.of("tokens", tokens(analyzer));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    private JsonObject detail(NamedAnalyzer analyzer) throws IOException {
        if (!(analyzer.analyzer() instanceof ChainAnalyzer chain)) {
            return JsonObject.builder()
                    .put("custom_analyzer", false)
                    .put("analyzer", step(analyzer.name(), analyzer))
                    .build();
        }
        List<JsonObject> charFilters = new ArrayList<>();
        List<String> texts = request.texts();
        for (CharFilterPart filter : chain.charFilters()) {
            List<String> filtered = new ArrayList<>();
            for (String text : texts) {
                filtered.add(filter.apply(new StringReader(text)).readAllAsString());
                budget.hold(BYTES_PER_TOKEN + (long) filtered.getLast().length() * BYTES_PER_CHARACTER);
            }
            texts = filtered;
            charFilters.add(JsonObject.of("name", filter.name()).with("filtered_text", texts));
        }
        List<JsonObject> steps = new ArrayList<>();
        for (int count = 0; count <= chain.filters().size(); count++) {
            String name = count == 0
                    ? chain.tokenizer().name()
                    : chain.filters().get(count - 1).name();
            try (ChainAnalyzer part = chain.withFilters(chain.filters().subList(0, count))) {
                steps.add(step(name, new NamedAnalyzer(name, part, analyzer.getPositionIncrementGap(field))));
            }
        }
        return JsonObject.builder()
                .put("custom_analyzer", true)
                .put("charfilters", charFilters)
                .put("tokenizer", steps.getFirst())
                .put("tokenfilters", steps.subList(1, steps.size()))
                .build();
    }

    private JsonObject step(String name, Analyzer analyzer) throws IOException {
        return JsonObject.of("name", name).with("tokens", tokens(analyzer));
    }

    private List<JsonObject> tokens(Analyzer analyzer) throws IOException {
        List<JsonObject> tokens = new ArrayList<>();
        int position = -1;
        int base = 0;
        for (String text : request.texts()) {
            budget.step(1 + text.length());
            try (TokenStream stream = analyzer.tokenStream(field, text)) {
                CharTermAttribute term = stream.addAttribute(CharTermAttribute.class);
                PositionIncrementAttribute increment = stream.addAttribute(PositionIncrementAttribute.class);
                OffsetAttribute offsets = stream.addAttribute(OffsetAttribute.class);
                stream.reset();
                while (stream.incrementToken()) {
                    if (tokens.size() == maxTokens) {
                        throw tooManyTokens();
                    }
                    budget.hold(BYTES_PER_TOKEN + (long) term.length() * BYTES_PER_CHARACTER);
                    position += increment.getPositionIncrement();
                    tokens.add(token(stream, position, base));
                }
                stream.end();
                position += increment.getPositionIncrement() + analyzer.getPositionIncrementGap(field);
                base += offsets.endOffset() + analyzer.getOffsetGap(field);
            }
        }
        return tokens;
    }

    private LarchException tooManyTokens() {
        return LarchException.illegalArgument("The number of tokens produced by calling _analyze has exceeded the"
                + " allowed maximum of [" + maxTokens + "]. This limit can be set by changing the"
                + " [index.analyze.max_token_count] index level setting.");
    }

    private JsonObject token(TokenStream stream, int position, int base) {
        OffsetAttribute offsets = stream.addAttribute(OffsetAttribute.class);
        JsonObject.Builder token = JsonObject.builder()
                .put("token", stream.addAttribute(CharTermAttribute.class).toString())
                .put("start_offset", base + offsets.startOffset())
                .put("end_offset", base + offsets.endOffset())
                .put("type", stream.addAttribute(TypeAttribute.class).type())
                .put("position", position);
        int span = stream.addAttribute(PositionLengthAttribute.class).getPositionLength();
        if (span > 1) {
            token.put("positionLength", span);
        }
        if (request.explain()) {
            Map<String, Json> attributes = new TreeMap<>();
            stream.reflectWith((_, key, value) -> {
                if (!ALWAYS_SHOWN.contains(key) && isWanted(key)) {
                    attributes.put(key, Json.of(value));
                }
            });
            attributes.forEach(token::put);
        }
        return token.build();
    }

    private boolean isWanted(String attribute) {
        return request.attributes().isEmpty() || request.attributes().stream().anyMatch(attribute::equalsIgnoreCase);
    }
}
