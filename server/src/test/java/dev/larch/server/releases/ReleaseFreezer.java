package dev.larch.server.releases;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.concurrent.Futures;
import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.cli.Main;
import dev.larch.server.releases.Installation.Layout;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * Has a release write the installations that {@link ReleasedDataTest} opens. It runs once for each release, with
 * {@code -Drelease=VERSION -Drelease.lib=FOLDER}; see {@code docs/testing.md}.
 */
@EnabledIfSystemProperty(named = "release", matches = ".+")
class ReleaseFreezer {
    private static final String CONFIG = """
            tally.index: tallies
            tasks.results.retention: 36500d
            indices.ttl.interval: 1s
            reindex.remote.whitelist: ["archive.invalid:9200"]
            """;
    private static final String SLOWLY = "?wait_for_completion=false&requests_per_second=20";

    private final Path release = Installation.RELEASES.resolve(System.getProperty("release"));
    private final Path libraries = Path.of(System.getProperty("release.lib"));
    private final String classPath = libraries + "/*";

    @ParameterizedTest
    @EnumSource
    void freeze(Layout layout, @TempDir Path folder, @TempDir Path scratch) throws IOException {
        if (layout == Layout.ONE_NODE) {
            ReleaseJars.write(libraries, release, scratch);
            Files.copy(
                    release.resolveSibling("wire.txt"),
                    release.resolve("wire.txt"),
                    StandardCopyOption.REPLACE_EXISTING);
        }
        JsonObject.Builder facts = JsonObject.builder().put("api_key", writeConfig(folder));
        try (Installation installation = new Installation(layout, folder, release.resolve("plugin.jar"), classPath)) {
            installation.start();
            TestClient client = installation.client();
            for (WrittenRequest request : WrittenRequest.readAll("/releases/contents.http")) {
                TestClient.Response response = request.sendTo(client).ok();
                assertThat(response.at("errors")).as(response.toString()).isNotEqualTo(Json.of(true));
                installation.awaitShards();
            }
            facts.put("finished_job", finishedJob(client));
            facts.put("paused_jobs", pausedJobs(installation));
            Eventually.holds(() -> client.get("/_tally/first").ok());
            if (layout == Layout.THREE_NODES) {
                client.post("/_cluster/voting_config_exclusions?node_names=retired")
                        .ok();
            }
            client.put("/_snapshot/slow/cut-short", "{'indices':'types'}").ok();
            Futures.sleep(Duration.ofSeconds(3));
            facts.put("answers", answersAfterLastWrites(client));
        }
        Files.write(folder.resolve("facts.json"), JsonText.bytes(facts.build()));
        Zips.copy(folder, scratch.resolve("kept"), name -> !name.matches("node-\\d/log"));
        Zips.pack(scratch.resolve("kept"), release.resolve(layout.fileName));
    }

    /** Returns the API key. */
    private String writeConfig(Path folder) throws IOException {
        Path config = Installation.configFile(folder);
        Files.createDirectories(config.getParent());
        Files.writeString(config, CONFIG);
        Files.writeString(config.resolveSibling("synonyms.txt"), "larch, tamarack\n");
        userCommand(config, "add", "root", "--superuser");
        userCommand(config, "add", "worker", "--admin", "job-*");
        return userCommand(config, "key", "reader", "--read", "types")
                .lines()
                .toList()
                .getLast();
    }

    private String userCommand(Path config, String... arguments) throws IOException {
        String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
        List<String> command = new ArrayList<>(List.of(java, "-cp", classPath, Main.class.getName(), "user"));
        command.addAll(List.of(arguments));
        command.add("--config=" + config);
        Process process = new ProcessBuilder(command).start();
        try (OutputStream input = process.getOutputStream()) {
            input.write((Installation.PASSWORD + "\n").getBytes(StandardCharsets.UTF_8));
        }
        assertThat(process.onExit().join().exitValue()).as("%s", command).isZero();
        return new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    }

    private static String finishedJob(TestClient client) {
        String copy = "{'source':{'index':'sorted'},'dest':{'index':'copied'}}";
        String task =
                client.post("/_reindex?wait_for_completion=false", copy).ok().string("task");
        client.get("/_tasks/" + task + "?wait_for_completion=true").ok();
        return task;
    }

    private static JsonObject pausedJobs(Installation installation) {
        TestClient worker = Installation.as("worker", installation.client());
        String documents = IntStream.range(0, ReleasedDataTest.JOB_SIZE)
                .mapToObj(id -> "{'index':{'_id':'%d'}}\n{'price':'%d.50','touched':0}\n".formatted(id, id))
                .collect(Collectors.joining());
        for (String index : List.of("job-updated", "job-deleted", "job-source", "job-migrated")) {
            worker.put("/" + index, "{'settings':{'number_of_shards':2}}").ok();
            worker.post("/" + index + "/_bulk?refresh=true", documents).ok();
        }
        installation.awaitShards();
        String batches = SLOWLY + "&scroll_size=10";
        String remote = "{'host':'http://archive.invalid:9200','username':'worker','password':'%s'}"
                .formatted(Installation.PASSWORD);
        String reindex = "{'source':{'index':'job-source','size':10%s},'dest':{'index':'%s'}}";
        JsonObject tasks = JsonObject.builder()
                .put(
                        "update",
                        pause(worker, "/job-updated/_update_by_query" + batches, "{'script':'ctx._source.touched++'}"))
                .put("delete", pause(worker, "/job-deleted/_delete_by_query" + batches, "{'query':{'match_all':{}}}"))
                .put("reindex", pause(worker, "/_reindex" + SLOWLY + "&slices=2", reindex.formatted("", "job-copy")))
                .put(
                        "remote",
                        pause(
                                installation.client(),
                                "/_reindex" + SLOWLY,
                                reindex.formatted(",'remote':" + remote, "job-remote-copy")))
                .put(
                        "migration",
                        pause(
                                worker,
                                "/job-migrated/_migrate" + SLOWLY,
                                "{'rename':{'price':'cost'},'properties':{'cost':{'type':'double'}}}"))
                .build();
        installation.awaitShards();
        return tasks;
    }

    /** Starts a job, and pauses it when it has done a part. */
    private static String pause(TestClient client, String path, String body) {
        String task = client.post(path, body).ok().string("task");
        Eventually.holds(() -> assertThat(documentsDone(client, task)).isPositive());
        Futures.sleep(Duration.ofMillis(1500));
        client.post("/_tasks/" + task + "/_pause").ok();
        assertThat(documentsDone(client, task)).isLessThan(ReleasedDataTest.JOB_SIZE);
        return task;
    }

    private static long documentsDone(TestClient client, String task) {
        JsonFields status = client.get("/_tasks/" + task)
                .ok()
                .json()
                .object("task")
                .object("status")
                .fields("status");
        return Stream.of("created", "updated", "deleted", "processed")
                .mapToLong(counter -> status.longValue(counter, 0))
                .sum();
    }

    private static List<JsonObject> answersAfterLastWrites(TestClient client) throws IOException {
        for (WrittenRequest request : WrittenRequest.readAll("/releases/last-writes.http")) {
            TestClient.Response response = request.sendTo(client).ok();
            assertThat(response.at("errors")).as(response.toString()).isNotEqualTo(Json.of(true));
        }
        client.post("/_refresh").ok();
        List<JsonObject> answers = new ArrayList<>();
        for (WrittenRequest question : WrittenRequest.readAll("/releases/questions.http")) {
            JsonObject answer = question.sendTo(client).ok().json();
            assertThat(answer.isEmpty()).as(question.text()).isFalse();
            answers.add(JsonObject.of("question", question.text()).with("answer", answer));
        }
        return answers;
    }
}
