package dev.larch.search.suggest;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.index.mapping.field.FieldType;
import dev.larch.search.query.QueryContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.lucene.analysis.Analyzer;
import org.jspecify.annotations.Nullable;

/** One named suggester of a search. */
public record SuggesterRequest(
        String name,
        String text,
        String field,
        @Nullable String analyzer,
        int size,
        int shardSize,
        Suggester suggester) {
    static final int MAX_SIZE = 10_000;

    /** Reads the {@code suggest} option. */
    public static List<SuggesterRequest> parse(JsonObject suggest) {
        JsonFields fields = suggest.fields("suggest");
        String sharedText = fields.string("text");
        List<SuggesterRequest> requests = new ArrayList<>();
        fields.rest().forEach((name, body) -> {
            if (!(body instanceof JsonObject object)) {
                throw LarchException.illegalArgument("[suggest] does not support [" + name + "]");
            }
            requests.add(parse(name, object.fields("suggest"), sharedText));
        });
        return requests;
    }

    private static SuggesterRequest parse(String name, JsonFields outer, @Nullable String sharedText) {
        String regex = outer.string("regex");
        String text = Stream.of(regex, outer.string("prefix"), outer.string("text"), sharedText)
                .filter(Objects::nonNull)
                .findFirst()
                .orElseThrow(() -> LarchException.illegalArgument("The required text option is missing"));
        JsonObject rest = outer.rest();
        if (rest.size() != 1) {
            throw ErrorCode.PARSE.error(
                    rest.isEmpty() ? "missing suggestion object" : "a suggestion has one type, but got " + rest.keys());
        }
        String type = rest.keys().iterator().next();
        JsonFields fields = rest.object(type).fields(type);
        String field = fields.string("field");
        if (field == null) {
            throw ErrorCode.PARSE.error("the required field option [field] is missing");
        }
        int size = fields.integer("size", 5);
        int shardSize = fields.integer("shard_size", Math.max(size, 5));
        if (size <= 0 || shardSize <= 0 || Math.max(size, shardSize) > MAX_SIZE) {
            throw LarchException.illegalArgument("size and shard_size must be positive and at most " + MAX_SIZE);
        }
        Suggester suggester = switch (type) {
            case "term" -> new TermSuggester(WordGenerator.parse(field, shardSize, fields));
            case "phrase" -> PhraseSuggester.parse(fields);
            case "completion" -> CompletionSuggester.parse(fields, regex != null);
            default -> throw ErrorCode.NAMED_OBJECT_NOT_FOUND.error("unknown suggester [" + type + "]");
        };
        SuggesterRequest request =
                new SuggesterRequest(name, text, field, fields.string("analyzer"), size, shardSize, suggester);
        fields.finish();
        return request;
    }

    /** The analyzer that the request names, or else the one that the field is searched with. */
    Analyzer analyzerIn(QueryContext context) {
        return analyzer == null ? fieldIn(context).searchAnalyzer() : analyzerNamed(analyzer, context);
    }

    FieldType fieldIn(QueryContext context) {
        FieldType type = context.field(field);
        if (type == null) {
            throw LarchException.illegalArgument("no mapping found for field [" + field + "]");
        }
        return type;
    }

    static Analyzer analyzerNamed(String name, QueryContext context) {
        Analyzer named = context.schema().analyzers().analyzer(name);
        if (named == null) {
            throw LarchException.illegalArgument("analyzer [" + name + "] doesn't exists");
        }
        return named;
    }
}
