package dev.larch.search.rewrite;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonEdit;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.search.aggs.AggregationRequests;
import dev.larch.search.aggs.AggregationTypes;
import dev.larch.search.query.dsl.QueryParsers;
import dev.larch.search.request.SearchRequest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.FieldSource;

/**
 * Holds the walker against the parsers. In the samples, Q stands for a query, F for one in a filter and S for a script.
 * Each is written so that the parser refuses it unless the walker has reached it.
 */
class SearchWalkerTest {
    private static final List<String> QUERIES = List.of(
            "{'bool':{'must':Q,'should':[Q,Q],'filter':F,'must_not':[F]}}",
            "{'boosting':{'positive':Q,'negative':Q,'negative_boost':0.5}}",
            "{'constant_score':{'filter':{'dis_max':{'queries':[F]}}}}",
            "{'dis_max':{'queries':[Q,Q]}}",
            "{'function_score':{'query':Q,'functions':[{'filter':Q,'script_score':{'script':S}}]}}",
            "{'function_score':{'script_score':{'script':S}}}",
            "{'script_score':{'query':Q,'script':S}}",
            "{'nested':{'path':'p','query':Q,'inner_hits':{'highlight':{'highlight_query':Q}}}}",
            "{'has_child':{'type':'c','query':Q,'inner_hits':{'script_fields':{'a':{'script':S}}}}}",
            "{'has_parent':{'parent_type':'p','query':Q}}",
            "{'span_near':{'clauses':[Q,Q]}}",
            "{'span_or':{'clauses':[Q]}}",
            "{'span_not':{'include':Q,'exclude':Q}}",
            "{'span_first':{'match':Q,'end':1}}",
            "{'span_multi':{'match':{'prefix':{'f':'a'},'marks':false}}}",
            "{'span_containing':{'big':Q,'little':Q}}",
            "{'span_within':{'big':Q,'little':Q}}",
            "{'field_masking_span':{'query':Q,'field':'f'}}",
            "{'span_field_masking':{'query':Q,'field':'f'}}",
            "{'script':{'script':S}}",
            "{'terms_set':{'f':{'terms':['a'],'minimum_should_match_script':S}}}",
            "{'intervals':{'f':{'any_of':{'intervals':[{'match':{'query':'a','filter':{'after':"
                    + "{'match':{'query':'b','filter':{'script':S}}}}}}]}}}}");

    private static final List<String> SEARCHES = List.of(
            "{'query':Q,'post_filter':Q,'rescore':[{'query':{'rescore_query':Q}}]}",
            "{'sort':['a',{'b':{'nested':{'path':'p','filter':F,'nested':{'path':'p.q','filter':F}}}}]}",
            "{'sort':{'b':{'nested_path':'p','nested_filter':F}}}",
            "{'sort':{'_script':{'type':'number','script':S}},'script_fields':{'a':{'script':S}}}",
            "{'highlight':{'highlight_query':Q,'fields':[{'a':{'highlight_query':Q}}]}}",
            "{'collapse':{'field':'f','inner_hits':[{'name':'a','highlight':{'highlight_query':Q}}]}}",
            "{'aggs':{'a':{'filter':F,'aggregations':{'filter':{'filters':{'filters':[F]}}}}}}",
            "{'aggs':{'a':{'filters':{'filters':{'b':F}}},'c':{'adjacency_matrix':{'filters':{'d':F}}}}}",
            "{'aggs':{'a':{'significant_terms':{'field':'f','background_filter':F,'script_heuristic':{'script':S}}}}}",
            "{'aggs':{'a':{'significant_text':{'field':'f','background_filter':Q}}}}",
            "{'aggs':{'a':{'top_hits':{'script_fields':{'b':{'script':S}}}}}}",
            "{'aggs':{'a':{'scripted_metric':{'init_script':S,'map_script':S,'combine_script':S,'reduce_script':S}}}}",
            "{'aggs':{'a':{'weighted_avg':{'value':{'script':S},'weight':{'script':S}}}}}",
            "{'aggs':{'a':{'composite':{'sources':[{'b':{'terms':{'script':S}}}]}}}}",
            "{'aggs':{'a':{'terms':{'script':S},'aggs':{'b':{'bucket_script':{'buckets_path':'_count','script':S}}}}}}");

    /** Replaces each mark with what the parser takes, and fails if it is not in the context that it claims. */
    private static final class Marks implements SearchRules {
        @Override
        public JsonObject query(JsonObject query, boolean filtering) {
            if (!query.has("marks")) {
                return query;
            }
            assertThat(query.get("marks")).as("whether it stands in a filter").isEqualTo(Json.of(filtering));
            return query.size() > 1 ? query.without("marks") : json("{'span_term':{'f':'a'}}");
        }

        @Override
        public void script(JsonEdit owner, String key, String type) {
            owner.object(key, _ -> json("{'source':'1'}"));
        }
    }

    private final SearchWalker marks = new SearchWalker(new Marks());
    private final SearchWalker requiredShould = new SearchWalker(new RequiredShould());

    private static JsonObject json(String sample) {
        return JsonText.parseObject(sample.replaceAll("\\bQ\\b", "{'marks':false}")
                .replaceAll("\\bF\\b", "{'marks':true}")
                .replaceAll("\\bS\\b", "{'marks':'script'}")
                .replace('\'', '"'));
    }

    @Test
    void theWalkerAndTheParserKnowTheSameQueries() {
        assertThat(Places.IN_QUERY.keySet()).containsAll(QueryParsers.types());
        assertThat(Places.IN_QUERY.keySet())
                .allSatisfy(type -> assertThat(String.valueOf(
                                catchThrowable(() -> QueryParsers.parse(JsonObject.of(type, JsonObject.EMPTY)))))
                        .doesNotContain("unknown query"));
    }

    @Test
    void theWalkerAndTheParserKnowTheSameAggregations() {
        assertThat(Places.IN_AGGREGATION.keySet())
                .containsAll(AggregationTypes.valueTypes().keySet());
        assertThat(Places.IN_AGGREGATION.keySet())
                .allSatisfy(type -> assertThat(String.valueOf(catchThrowable(
                                () -> AggregationRequests.parse(json("{'a':{'" + type + "':{}}}"), null))))
                        .doesNotContain("Unknown aggregation type"));
    }

    @Test
    void everyQueryThatHoldsSomethingHasASample() {
        List<String> sampled = new ArrayList<>(List.of("wrapper"));
        QUERIES.forEach(sample -> sampled.addAll(json(sample).keys()));
        Places.IN_QUERY.forEach(
                (type, places) -> assertThat(sampled.contains(type)).as(type).isEqualTo(!places.isEmpty()));
    }

    @ParameterizedTest
    @FieldSource("QUERIES")
    void reachesEverythingInAQuery(String sample) {
        reachesEverythingInASearch("{'query':" + sample + "}");
        String filter = sample.replace("'marks':false", "'marks':true").replaceAll("(?<!_query':)\\bQ\\b", "F");
        reachesEverythingInASearch("{'query':{'bool':{'filter':" + filter + "}}}");
    }

    @ParameterizedTest
    @FieldSource("SEARCHES")
    void reachesEverythingInASearch(String sample) {
        assertThatThrownBy(() -> SearchRequest.parse(json(sample))).isInstanceOf(LarchException.class);
        JsonObject walked = marks.search(json(sample));
        assertThat(walked.toString()).doesNotContain("marks");
        assertThat(SearchRequest.parse(walked).source()).isEqualTo(walked);
    }

    @Test
    void reachesIntoAWrapper() {
        String encoded = Base64.getEncoder().encodeToString(JsonText.bytes(json("F")));
        JsonObject query = json("{'constant_score':{'filter':{'wrapper':{'query':'" + encoded + "'}}}}");
        JsonObject wrapper =
                marks.query(query).object("constant_score").object("filter").object("wrapper");
        assertThat(JsonText.parse(
                        Base64.getDecoder().decode(wrapper.fields("wrapper").requiredString("query"))))
                .isEqualTo(json("{'span_term':{'f':'a'}}"));
    }

    @Test
    void reachesTheOtherBodies() {
        assertThat(List.of(
                        marks.job(json("{'source':{'query':Q},'script':S}")),
                        marks.job(json("{'query':Q,'script':S}")),
                        marks.aliases(json("{'filter':F,'actions':[{'add':{'filter':F}}]}")),
                        marks.indexDefinition(json("{'aliases':{'a':{'filter':F}}}")),
                        marks.scriptTrial(json("{'context_setup':{'query':Q}}")),
                        marks.search(json("{'suggest':{'a':{'phrase':{'collate':{'query':{'source':Q}}}}}}"))))
                .allSatisfy(body -> assertThat(body.toString()).doesNotContain("marks"));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'source':{'remote':{},'query':Q}}
            {'query':{'more_like_this':{'like':{'doc':{'query':Q}}}}}
            {'query':{'term':{'query':Q}}}
            {'query':{'wrapper':{'query':'no base64!'}}}
            {'query':{'bool':{'must':7}},'sort':'a','aggs':[]}
            {'aggs':{'a':{'global':{},'meta':{'filter':F}}}}
            {'suggest':{'a':{'phrase':{'collate':{'query':'{{#a}}'}}}}}
            """)
    void leavesAloneWhatIsNoQueryOfThisServer(String body) {
        assertThat(marks.job(json(body))).isEqualTo(json(body));
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            {'bool':{'should':Q}}                                           | {'bool':{'should':Q}}
            {'bool':{'filter':{'bool':{'should':[]}}}}                      | {'bool':{'filter':{'bool':{'should':[]}}}}
            {'bool':{'must_not':{'bool':{'should':Q}}}}                     | {'bool':{'must_not':{'bool':{'should':Q,'minimum_should_match':1}}}}
            {'bool':{'filter':{'bool':{'should':Q,'minimum_should_match':0}}}} | {'bool':{'filter':{'bool':{'should':Q,'minimum_should_match':0}}}}
            {'percolate':{}}                                                | {'percolate':{'should_required_in_filters':true}}
            """)
    void aBoolInAFilterNeedsAShouldClause(String given, String expected) {
        assertThat(requiredShould.query(json(given))).isEqualTo(json(expected));
    }
}
