package dev.larch.search.query.dsl;

import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.Spelling;
import dev.larch.index.mapping.field.MetaFields;
import dev.larch.search.query.BoolSpec;
import dev.larch.search.query.DocumentLookup;
import dev.larch.search.query.ExistsSpec;
import dev.larch.search.query.MatchAllSpec;
import dev.larch.search.query.MatchNoneSpec;
import dev.larch.search.query.QueryClause;
import dev.larch.search.query.QuerySpec;
import dev.larch.search.query.compound.BoostingSpec;
import dev.larch.search.query.compound.ConstantScoreSpec;
import dev.larch.search.query.compound.DisMaxSpec;
import dev.larch.search.query.geo.GeoBoundingBoxSpec;
import dev.larch.search.query.geo.GeoDistanceSpec;
import dev.larch.search.query.geo.GeoPolygonSpec;
import dev.larch.search.query.geo.GeoShapeSpec;
import dev.larch.search.query.intervals.IntervalsSpec;
import dev.larch.search.query.join.HasChildSpec;
import dev.larch.search.query.join.HasParentSpec;
import dev.larch.search.query.join.NestedSpec;
import dev.larch.search.query.join.ParentIdSpec;
import dev.larch.search.query.score.DistanceFeatureSpec;
import dev.larch.search.query.score.FunctionScoreSpec;
import dev.larch.search.query.score.RankFeatureSpec;
import dev.larch.search.query.score.ScriptScoreSpec;
import dev.larch.search.query.score.TermsSetSpec;
import dev.larch.search.query.similar.MoreLikeThisSpec;
import dev.larch.search.query.span.SpanParser;
import dev.larch.search.query.term.FuzzySpec;
import dev.larch.search.query.term.IdsSpec;
import dev.larch.search.query.term.PrefixSpec;
import dev.larch.search.query.term.RangeSpec;
import dev.larch.search.query.term.RegexpSpec;
import dev.larch.search.query.term.ScriptFilterSpec;
import dev.larch.search.query.term.TermSpec;
import dev.larch.search.query.term.TermsSpec;
import dev.larch.search.query.term.WildcardSpec;
import dev.larch.search.query.text.CommonTermsSpec;
import dev.larch.search.query.text.MatchSpec;
import dev.larch.search.query.text.MatchType;
import dev.larch.search.query.text.MultiMatchSpec;
import dev.larch.search.query.text.QueryStringSpec;
import dev.larch.search.query.text.SimpleQueryStringSpec;
import dev.larch.search.rewrite.Places;
import java.time.DateTimeException;
import java.util.Base64;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Parses the query DSL. The foreign language ends here: beyond it there are only {@link QuerySpec} records. */
public final class QueryParsers {
    private static final int MAX_DEPTH = 100;
    private static final String TYPES = "bool boosting common constant_score dis_max distance_feature exists"
            + " field_masking_span function_score fuzzy geo_bounding_box geo_distance geo_polygon geo_shape has_child"
            + " has_parent ids intervals match match_all match_bool_prefix match_none match_phrase"
            + " match_phrase_prefix more_like_this multi_match nested parent_id percolate prefix query_string range"
            + " rank_feature regexp script script_score simple_query_string span_containing span_first span_gap"
            + " span_multi span_near span_not span_or span_term span_within term terms terms_set type wildcard wrapper";

    private QueryParsers() {}

    /** The names of the types of query. */
    public static List<String> types() {
        return List.of(TYPES.split(" ", -1));
    }

    /** Parses an object such as {@code {"match": {...}}}, and refuses a query that refers to a document. */
    public static QuerySpec parse(Json query) {
        return parse(query, null);
    }

    /** The same, but with a lookup it fetches the documents that the query refers to. */
    public static QuerySpec parse(Json query, @Nullable DocumentLookup lookup) {
        return parseWithout(Set.of(), query, lookup);
    }

    /** Parses a query of a {@code percolator} field, which sees one document at a time. */
    static QuerySpec parseStored(Json query) {
        return parseWithout(Set.of("has_child", "has_parent", "percolate"), query, null);
    }

    private static QuerySpec parseWithout(Set<String> refused, Json query, @Nullable DocumentLookup lookup) {
        try {
            return parse(query, 0, refused, lookup);
        } catch (IllegalArgumentException | DateTimeException failure) {
            throw LarchException.from(failure);
        }
    }

    private static QuerySpec parse(Json query, int depth, Set<String> refused, @Nullable DocumentLookup lookup) {
        if (!(query instanceof JsonObject object)) {
            throw LarchException.parsing("[_na] query malformed, must start with start_object");
        }
        if (object.isEmpty()) {
            throw LarchException.illegalArgument("query malformed, empty clause found");
        }
        if (depth > MAX_DEPTH) {
            throw LarchException.illegalArgument("queries may be nested at most " + MAX_DEPTH + " deep");
        }
        String type = object.keys().iterator().next();
        if (!(object.get(type) instanceof JsonObject body)) {
            throw LarchException.parsing("[" + type + "] query malformed, no start_object after query name");
        }
        if (refused.contains(type)) {
            throw LarchException.illegalArgument("the [" + type + "] query is unsupported inside a percolator query");
        }
        Function<Json, QuerySpec> parser = inner -> {
            assert Places.holdsQueries(type) : "Places must say where [" + type + "] has its queries";
            return parse(inner, depth + 1, refused, lookup);
        };
        QueryClause clause = new QueryClause(type, body, parser, lookup);
        QuerySpec spec = clause.finish(ofType(clause));
        assert Places.knowsQuery(type) : "Places must list [" + type + "]";
        if (object.size() > 1) {
            throw clause.error("malformed query, expected [END_OBJECT] but found [FIELD_NAME]");
        }
        return spec;
    }

    private static QuerySpec ofType(QueryClause clause) {
        return switch (clause.type()) {
            case "match_all" -> MatchAllSpec.INSTANCE;
            case "match_none" -> MatchNoneSpec.INSTANCE;
            case "bool" -> BoolSpec.parse(clause);
            case "boosting" -> BoostingSpec.parse(clause);
            case "constant_score" -> ConstantScoreSpec.parse(clause);
            case "dis_max" -> DisMaxSpec.parse(clause);
            case "match" -> MatchSpec.parse(clause, MatchType.BOOLEAN);
            case "match_bool_prefix" -> MatchSpec.parse(clause, MatchType.BOOL_PREFIX);
            case "match_phrase" -> MatchSpec.parse(clause, MatchType.PHRASE);
            case "match_phrase_prefix" -> MatchSpec.parse(clause, MatchType.PHRASE_PREFIX);
            case "multi_match" -> MultiMatchSpec.parse(clause);
            case "common" -> CommonTermsSpec.parse(clause);
            case "query_string" -> QueryStringSpec.parse(clause);
            case "simple_query_string" -> SimpleQueryStringSpec.parse(clause);
            case "term" -> TermSpec.parse(clause);
            case "terms" -> TermsSpec.parse(clause);
            case "ids" -> IdsSpec.parse(clause);
            case "type" -> type(clause);
            case "exists" -> ExistsSpec.parse(clause);
            case "range" -> RangeSpec.parse(clause);
            case "prefix" -> PrefixSpec.parse(clause);
            case "wildcard" -> WildcardSpec.parse(clause);
            case "regexp" -> RegexpSpec.parse(clause);
            case "fuzzy" -> FuzzySpec.parse(clause);
            case "geo_distance" -> GeoDistanceSpec.parse(clause);
            case "geo_bounding_box" -> GeoBoundingBoxSpec.parse(clause);
            case "geo_polygon" -> GeoPolygonSpec.parse(clause);
            case "geo_shape" -> GeoShapeSpec.parse(clause);
            case "function_score" -> FunctionScoreSpec.parse(clause);

            case "script_score" -> ScriptScoreSpec.parse(clause);
            case "script" -> ScriptFilterSpec.parse(clause);
            case "terms_set" -> TermsSetSpec.parse(clause);
            case "distance_feature" -> DistanceFeatureSpec.parse(clause);
            case "nested" -> NestedSpec.parse(clause);
            case "has_child" -> HasChildSpec.parse(clause);
            case "has_parent" -> HasParentSpec.parse(clause);
            case "parent_id" -> ParentIdSpec.parse(clause);
            case "intervals" -> IntervalsSpec.parse(clause);
            case "more_like_this" -> MoreLikeThisSpec.parse(clause);
            case "rank_feature" -> RankFeatureSpec.parse(clause);
            case "percolate" -> StoredQueriesSpec.parse(clause);
            case "wrapper" ->
                clause.parse(JsonText.parse(Base64.getMimeDecoder().decode(clause.requiredString("query"))));
            default -> span(clause);
        };
    }

    private static QuerySpec type(QueryClause clause) {
        RequestScope.warn("[types removal] Type queries are deprecated, prefer to filter on a field instead.");
        return new TermSpec(MetaFields.TYPE, clause.requiredString("value"), false);
    }

    private static QuerySpec span(QueryClause clause) {
        QuerySpec span = SpanParser.parse(clause);
        if (span == null) {
            String hint = Spelling.didYouMean(clause.type(), types(), " ");
            throw LarchException.parsing("unknown query [" + clause.type() + "]" + hint);
        }
        return span;
    }
}
