package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import co.elastic.clients.elasticsearch.ElasticsearchClient;
import co.elastic.clients.elasticsearch._types.ElasticsearchException;
import co.elastic.clients.elasticsearch._types.HealthStatus;
import co.elastic.clients.elasticsearch._types.Refresh;
import co.elastic.clients.elasticsearch.core.SearchResponse;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Elastic's Java client, which checks every reply against its own model of the API. */
class JavaClientIT {
    record Tree(String kind, int height) {}

    @Test
    void indexesSearchesAndRunsAJob(@TempDir Path folder) throws IOException {
        try (RunningServer server = RunningServer.start(folder);
                ElasticsearchClient client = ElasticsearchClient.of(
                        config -> config.host(server.uri().toString()))) {
            assertThat(client.info().version().number()).startsWith("8.");
            client.indices()
                    .create(index -> index.index("trees")
                            .settings(settings -> settings.numberOfReplicas("0"))
                            .mappings(
                                    mapping -> mapping.properties("kind", field -> field.keyword(keyword -> keyword))));
            assertThat(client.cluster().health().status()).isEqualTo(HealthStatus.Green);
            assertThat(client.bulk(bulk -> bulk.index("trees")
                                    .refresh(Refresh.WaitFor)
                                    .operations(item ->
                                            item.index(write -> write.id("1").document(new Tree("larch", 40))))
                                    .operations(item ->
                                            item.index(write -> write.id("2").document(new Tree("yew", 15)))))
                            .errors())
                    .isFalse();

            SearchResponse<Tree> found = client.search(
                    search -> search.index("trees")
                            .query(query ->
                                    query.match(match -> match.field("kind").query("larch")))
                            .aggregations("kinds", each -> each.terms(terms -> terms.field("kind"))),
                    Tree.class);
            assertThat(found.hits().hits().getFirst().source()).isEqualTo(new Tree("larch", 40));
            assertThat(found.aggregations().get("kinds").sterms().buckets().array())
                    .hasSize(1);

            String task = client.reindex(job -> job.waitForCompletion(false)
                            .source(source -> source.index("trees"))
                            .dest(destination -> destination.index("copy")))
                    .task();
            assertThat(client.tasks()
                            .get(get -> get.taskId(task).waitForCompletion(true))
                            .completed())
                    .isTrue();
            assertThat(client.get(get -> get.index("copy").id("2"), Tree.class).source())
                    .isEqualTo(new Tree("yew", 15));
            assertThat(client.indices()
                            .getMapping(get -> get.index("trees"))
                            .get("trees")
                            .mappings()
                            .properties())
                    .containsKey("height");
            assertThatThrownBy(() -> client.search(search -> search.index("absent"), Tree.class))
                    .isInstanceOf(ElasticsearchException.class)
                    .hasMessageContaining("index_not_found_exception");
        }
    }
}
