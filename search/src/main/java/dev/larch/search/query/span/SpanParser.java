package dev.larch.search.query.span;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.search.query.DecoratedSpec;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.term.FuzzySpec;
import dev.larch.search.query.term.PrefixSpec;
import dev.larch.search.query.term.RangeSpec;
import dev.larch.search.query.term.RegexpSpec;
import dev.larch.search.query.term.WildcardSpec;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Parses the span queries. */
public final class SpanParser {
    private SpanParser() {}

    /** Returns null if the clause is not a span query. */
    public static @Nullable SpanSpec parse(QueryClause clause) {
        JsonFields fields = clause.fields();
        return switch (clause.type()) {
            case "span_term" -> {
                String field = clause.enterField("value");
                yield new SpanSpec.OfTerm(
                        field, clause.requiredString(clause.fields().has("term") ? "term" : "value"));
            }
            case "span_gap" -> {
                Map.Entry<String, Json> field = clause.remainingField();
                yield new SpanSpec.Gap(
                        field.getKey(), Math.max(0, field.getValue().asInt(field.getKey())));
            }
            case "span_near" ->
                new SpanSpec.Near(clauses(clause), fields.integer("slop", 0), fields.bool("in_order", true));
            case "span_or" -> new SpanSpec.Or(clauses(clause));
            case "span_not" -> not(clause);
            case "span_first" -> first(clause);
            case "span_containing", "span_within" ->
                new SpanSpec.Containing(
                        span(clause, "big"),
                        span(clause, "little"),
                        clause.type().equals("span_containing"));
            case "field_masking_span", "span_field_masking" ->
                new SpanSpec.Masked(span(clause, "query"), clause.requiredString("field"));
            case "span_multi" -> multi(clause);
            default -> null;
        };
    }

    private static SpanSpec not(QueryClause clause) {
        JsonFields fields = clause.fields();
        if (fields.has("dist") && (fields.has("pre") || fields.has("post"))) {
            throw LarchException.parsing("span_not can either use [dist] or [pre] & [post] (or none)");
        }
        int distance = fields.integer("dist", 0);
        return new SpanSpec.Not(
                span(clause, "include"),
                span(clause, "exclude"),
                Math.max(0, fields.integer("pre", distance)),
                Math.max(0, fields.integer("post", distance)));
    }

    private static SpanSpec first(QueryClause clause) {
        int end = clause.required("end").asInt("end");
        if (end < 0) {
            throw LarchException.illegalArgument("parameter [end] needs to be positive.");
        }
        return new SpanSpec.First(span(clause, "match"), end);
    }

    private static SpanSpec multi(QueryClause clause) {
        QuerySpec match = DecoratedSpec.unwrap(clause.query("match"));
        String field = switch (match) {
            case PrefixSpec prefix -> prefix.field();
            case WildcardSpec wildcard -> wildcard.field();
            case RegexpSpec regexp -> regexp.field();
            case FuzzySpec fuzzy -> fuzzy.field();
            case RangeSpec range -> range.field();
            default -> throw clause.error("[match] must be of type multi term query");
        };
        return new SpanSpec.Multi(match, field);
    }

    private static List<SpanSpec> clauses(QueryClause clause) {
        List<SpanSpec> spans = clause.queries("clauses").stream()
                .map(query -> asSpan(clause, "clauses", query))
                .toList();
        if (spans.isEmpty()) {
            throw LarchException.parsing(clause.type() + " must include [clauses]");
        }
        return spans;
    }

    private static SpanSpec span(QueryClause clause, String key) {
        return asSpan(clause, key, clause.query(key));
    }

    private static SpanSpec asSpan(QueryClause clause, String key, QuerySpec query) {
        if (!(DecoratedSpec.unwrap(query) instanceof SpanSpec span)) {
            throw LarchException.parsing(clause.type() + " [" + key + "] must be of type span query");
        }
        if (query instanceof DecoratedSpec decorated && decorated.boost() != 1) {
            throw LarchException.parsing(clause.type() + " [" + key
                    + "] as a nested span clause can't have non-default boost value [" + decorated.boost() + "]");
        }
        return query instanceof DecoratedSpec decorated && decorated.name() != null
                ? new SpanSpec.Named(span, decorated.name())
                : span;
    }
}
