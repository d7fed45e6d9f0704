package dev.larch.node.jobs.spec;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import java.util.Map;
import org.junit.jupiter.api.Test;

class JobRequestTest {
    private static final JsonObject COPY = json("{'source': {'index': 'a'}, 'dest': {'index': 'b'}}");

    private static JsonObject json(String text) {
        return JsonText.parseObject(text.replace('\'', '"'));
    }

    @Test
    void aJobOfTheReleaseHasNoConventions() {
        JsonObject stored =
                json("{'options': {'slices': '2', 'max_docs': '9'}}").with("body", COPY);
        JobRequest request = JobRequest.fromParams(JobKind.REINDEX, stored, JsonObject.EMPTY);
        JobSpec spec = JobSpec.parse(request);
        assertThat(spec.conventions()).isEqualTo(JobConventions.NATIVE);
        assertThat(spec.slices()).isEqualTo(2);
        assertThat(spec.maxDocs()).isEqualTo(9);
        assertThat(request.toParams()).isEqualTo(stored);
    }

    @Test
    void aDialectsDefaultsAreStoredWithTheJob() {
        JsonObject stored = json("{'options': {}}")
                .with("body", COPY)
                .with("conventions", json("{'keeps_types': true, 'index_defaults': {'index.number_of_shards': '5'}}"));
        JobConventions conventions = new JobConventions(true, Settings.of(Map.of("index.number_of_shards", 5)));
        assertThat(JobRequest.of(JobKind.REINDEX, JsonObject.EMPTY, COPY, conventions)
                        .toParams())
                .isEqualTo(stored);
        assertThat(JobSpec.parse(JobRequest.fromParams(JobKind.REINDEX, stored, JsonObject.EMPTY))
                        .conventions())
                .isEqualTo(conventions);
    }

    @Test
    void secretsAreStoredApartAndComeBack() {
        JsonObject body = json("""
                {'source': {'index': 'a', 'remote': {'host': 'http://other:9200', 'username': 'ann', 'password': 'sesame',
                                                     'headers': {'Key': 'sesame'}}},
                 'dest': {'index': 'b'}}""");
        JsonObject options = JsonObject.of("source", JsonText.text(body));
        JobRequest request = JobRequest.of(JobKind.REINDEX, options, body, JobConventions.NATIVE);
        assertThat(JsonText.text(request.toParams()) + request.describe()).doesNotContain("sesame");
        JobSpec resumed = JobSpec.parse(JobRequest.fromParams(JobKind.REINDEX, request.toParams(), request.secrets()));
        assertThat(resumed.source().remote().headers())
                .containsEntry("Key", "sesame")
                .containsEntry("Authorization", "Basic YW5uOnNlc2FtZQ==");
    }
}
