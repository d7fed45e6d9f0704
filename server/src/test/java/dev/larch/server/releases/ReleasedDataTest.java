package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.faults.Launch;
import dev.larch.server.releases.Installation.Layout;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Opens what each release left behind when it was killed, with the plugin that was compiled against that release. */
@Tag("slow")
class ReleasedDataTest {
    static final int JOB_SIZE = 300;

    static Stream<Arguments> installations() throws IOException {
        try (Stream<Path> releases = Files.list(Installation.RELEASES)) {
            return releases.filter(Files::isDirectory).toList().stream()
                    .flatMap(release -> Stream.of(Layout.values()).map(layout -> Arguments.of(release, layout)));
        }
    }

    @ParameterizedTest
    @MethodSource("installations")
    void opensWholeAndGoesOnWorking(Path release, Layout layout, @TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
            throws IOException {
        System.out.println("the nodes' logs are in " + folder);
        Zips.unpack(release.resolve(layout.fileName), folder);
        JsonObject facts = JsonText.parseObject(Files.readAllBytes(folder.resolve("facts.json")));
        try (Installation installation =
                new Installation(layout, folder, release.resolve("plugin.jar"), Launch.THIS_BUILD.classPath())) {
            installation.start();
            TestClient client = installation.client();
            assertSameAnswers(installation, facts);
            assertAccounts(client, facts);
            assertJobsFinish(client, facts);
            assertPluginWorks(client);
            assertSnapshotsRestore(client);
            if (layout == Layout.THREE_NODES) {
                assertThat(client.get("/_cluster/state/metadata").ok().text()).contains("retired");
            }

            // What this build has added to the old folders must survive a crash together with them.
            client.put("/job-source/_doc/later", "{'price':'1'}").ok();
            installation.kill();
            installation.start();
            assertSameAnswers(installation, facts);
            assertThat(count(installation.client(), "job-source", "*")).isEqualTo(JOB_SIZE + 1);
            assertThat(count(installation.client(), "job-migrated", "cost:>10")).isEqualTo(JOB_SIZE - 10);
        }
    }

    private static void assertSameAnswers(Installation installation, JsonObject facts) {
        installation.client().post("/_refresh").ok();
        List<Json> answers = facts.get("answers").asList();
        assertThat(answers).isNotEmpty();
        for (TestClient client : installation.clients()) {
            for (Json entry : answers) {
                JsonObject recorded = entry.asObject("entry");
                WrittenRequest question =
                        new WrittenRequest(recorded.get("question").asString("question"));
                assertHolds(question.sendTo(client).ok().json(), recorded.get("answer"), question.text() + "\nat ");
            }
        }
    }

    /** A later build may add keys to an answer, and nothing else. */
    private static void assertHolds(Json actual, Json expected, String place) {
        if (expected instanceof JsonObject members && actual instanceof JsonObject found) {
            members.forEach((key, value) -> assertHolds(Json.of(found.get(key)), value, place + "/" + key));
        } else if (expected instanceof JsonArray(List<Json> elements)
                && actual instanceof JsonArray(List<Json> found)) {
            assertThat(found).as(place).hasSameSizeAs(elements);
            for (int position = 0; position < elements.size(); position++) {
                assertHolds(found.get(position), elements.get(position), place + "/" + position);
            }
        } else {
            assertThat(actual).as(place).isEqualTo(expected);
        }
    }

    private static void assertAccounts(TestClient client, JsonObject facts) {
        TestClient reader = client.withHeader(
                "Authorization", "ApiKey " + facts.get("api_key").asString("api_key"));
        reader.get("/types/_doc/flushed").ok();
        assertThat(reader.put("/types/_doc/forbidden", "{}").status()).isEqualTo(403);
        assertThat(Installation.as("worker", client).get("/types/_count").status())
                .isEqualTo(403);
        assertThat(Installation.as("stranger", client).get("/").status()).isEqualTo(401);
    }

    private static void assertJobsFinish(TestClient client, JsonObject facts) {
        String finished = facts.get("finished_job").asString("finished_job");
        assertThat(client.get("/_tasks/" + finished).ok().number("response.created"))
                .isPositive();
        facts.object("paused_jobs").forEach((name, id) -> {
            String task = "/_tasks/" + id.asString(name);
            Eventually.holds(() -> assertThat(client.get(task).ok().bool("task.status.paused"))
                    .as(name)
                    .isTrue());
            client.post(task + "/_rethrottle?requests_per_second=-1").ok();
            client.post(task + "/_resume").ok();
            TestClient.Response result =
                    client.get(task + "?wait_for_completion=true&timeout=80s").ok();
            assertThat(result.at("error")).as(name).isEqualTo(Json.NULL);
            assertThat(result.at("response.failures").asList()).as(name).isEmpty();
        });
        assertThat(count(client, "job-updated", "touched:1")).isEqualTo(JOB_SIZE);
        assertThat(count(client, "job-deleted", "*")).isZero();
        assertThat(count(client, "job-copy", "*")).isEqualTo(JOB_SIZE);
        assertThat(count(client, "job-remote-copy", "*")).isEqualTo(JOB_SIZE);
        assertThat(count(client, "job-migrated", "cost:>10")).isEqualTo(JOB_SIZE - 10);
        assertThat(client.get("/job-migrated/_doc/during").ok().string("_source.cost"))
                .isEqualTo("0.25");
    }

    private static void assertPluginWorks(TestClient client) {
        Eventually.holds(() ->
                assertThat(client.get("/_tally/first").ok().number("starts")).isGreaterThan(1));
        assertThat(client.get("/_tally/first?own_thread=true").ok().string("label"))
                .isEqualTo("kept");
        assertThat(Installation.as("worker", client).get("/_tally/first").status())
                .isEqualTo(403);
        assertThat(client.put("/_tally/second", "{}").status()).isEqualTo(400);
        client.delete("/_tally/first").ok();
        assertThat(client.delete("/_tally/first").status()).isEqualTo(404);
    }

    private static void assertSnapshotsRestore(TestClient client) {
        Eventually.holds(
                () -> assertThat(client.get("/_snapshot/slow/cut-short").ok().string("snapshots.0.state"))
                        .isEqualTo("FAILED"));
        client.delete("/_ingest/pipeline/stamp").ok();
        String restore = "{'include_global_state':true,'include_aliases':false,"
                + "'rename_pattern':'(.+)','rename_replacement':'restored-$1'}";
        client.post("/_snapshot/backups/first/_restore?wait_for_completion=true", restore)
                .ok();
        client.get("/_ingest/pipeline/stamp").ok();
        assertThat(client.get("/restored-types/_source/flushed").ok().json())
                .isEqualTo(client.get("/types/_source/flushed").ok().json());
        assertThat(count(client, "restored-types", "text:tamarack")).isEqualTo(1);
        assertThat(count(client, "restored-old", "*")).isEqualTo(3);
        assertThat(client.put("/_snapshot/backups/later?wait_for_completion=true", "{'indices':'types,old'}")
                        .ok()
                        .string("snapshot.state"))
                .isEqualTo("SUCCESS");
    }

    private static long count(TestClient client, String index, String query) {
        client.post("/" + index + "/_refresh").ok();
        return client.post("/" + index + "/_count", "{'query':{'query_string':{'query':'" + query + "'}}}")
                .ok()
                .number("count");
    }
}
