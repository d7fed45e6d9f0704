package dev.larch.search.aggs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.larch.common.json.JsonText;
import dev.larch.search.aggs.core.PipelineRequest;
import org.junit.jupiter.api.Test;

class AggregationRequestsTest {
    private static AggregationRequests parse(String json) {
        return AggregationRequests.parse(JsonText.parseObject(json.replace('\'', '"')), null);
    }

    @Test
    void everyAdvertisedTypeHasAParser() {
        assertThat(AggregationTypes.valueTypes().keySet())
                .allSatisfy(type -> assertThat(String.valueOf(catchThrowable(() -> parse("{'a':{'" + type + "':{}}}"))))
                        .doesNotContain("Unknown aggregation type"));
        assertThatThrownBy(() -> parse("{'a':{'rate':{}}}")).hasMessage("Unknown aggregation type [rate]");
    }

    @Test
    void pipelinesRunAfterThoseThatTheyRead() {
        AggregationRequests requests = parse("""
                {'h':{'histogram':{'field':'n','interval':1},'aggs':{
                  'second':{'derivative':{'buckets_path':'first.value'}},
                  'first':{'derivative':{'buckets_path':'_count'}}}}}""");
        assertThat(requests.top().aggregations().getFirst().inner().pipelines())
                .extracting(PipelineRequest::name)
                .containsExactly("first", "second");
    }

    @Test
    void pipelinesMayNotReadEachOther() {
        assertThatThrownBy(() -> parse("""
                {'h':{'histogram':{'field':'n','interval':1},'aggs':{
                  'a':{'derivative':{'buckets_path':'b'}},'b':{'derivative':{'buckets_path':'a'}}}}}""")).hasMessageContaining("Cyclical dependency");
    }

    @Test
    void tellsWhenShardsWithoutMatchesMatter() {
        assertThat(parse("{'a':{'terms':{'field':'k'}}}").needsEveryShard()).isFalse();
        assertThat(parse("{'a':{'missing':{'field':'k'},'aggs':{'b':{'terms':{'field':'k','min_doc_count':0}}}}}")
                        .needsEveryShard())
                .isTrue();
    }
}
