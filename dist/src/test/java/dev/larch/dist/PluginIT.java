package dev.larch.dist;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The package's optional plugins, loaded as jars by the launcher. */
class PluginIT {
    private static final Map<String, String> WITH_PLUGINS = Map.of(
            "LARCH_PLUGINS", Installation.HOME.resolve("optional-plugins").toString());

    @TempDir
    Path folder;

    @Test
    void aRollupGoesOnAfterAKill() throws IOException {
        String task;
        try (RunningServer server = new RunningServer(Installation.LAUNCHER, folder, WITH_PLUGINS)) {
            server.call(
                    "PUT",
                    "/sales",
                    "{'mappings': {'properties': {'at': {'type': 'date'}, 'shop': {'type': 'keyword'}}}}");
            server.call("POST", "/sales/_doc", "{'at': '2024-03-01T10:00:00.100Z', 'shop': 'north', 'price': 3}");
            server.call("POST", "/sales/_doc", "{'at': '2024-03-01T10:00:00.200Z', 'shop': 'north', 'price': 4}");
            assertThat(server.send("PUT", "/_rollup/job/broken", "{'interval': '1s'}")
                            .body())
                    .contains("index_pattern");
            String job = "{'index_pattern': 'sales', 'rollup_index': 'summary', 'date_field': 'at', 'interval': '1s',"
                    + " 'every': '200ms', 'group_by': ['shop'], 'metrics': ['price']}";
            task = server.call("PUT", "/_rollup/job/each-second", job)
                    .fields("reply")
                    .requiredString("task");
            RunningServer.await(() -> server.count("summary", "price.sum:7") == 1);
        }
        try (RunningServer server = new RunningServer(Installation.LAUNCHER, folder, WITH_PLUGINS)) {
            long soon = System.currentTimeMillis() + 3000;
            server.call("POST", "/sales/_doc", "{'at': " + soon + ", 'shop': 'south', 'price': 5}");
            RunningServer.await(() -> server.count("summary", "shop:south") == 1);
            assertThat(server.count("summary", "*")).isEqualTo(2);
            server.call("DELETE", "/_rollup/job/each-second", "");
            assertThat(server.call("GET", "/_tasks/" + task, "").toString())
                    .contains("\"completed\":true", "done_until");
        }
    }

    @Test
    void anAttachmentsTextIsSearchable() throws IOException {
        String page = "<html><head><title>Autumn</title></head><body><p>Larches turn <b>gold</b>.</p></body></html>";
        String encoded = Base64.getEncoder().encodeToString(page.getBytes(StandardCharsets.UTF_8));
        try (RunningServer server = new RunningServer(Installation.LAUNCHER, folder, WITH_PLUGINS)) {
            server.call("PUT", "/files", "{'mappings': {'properties': {'file': {'type': 'attachment'}}}}");
            server.call("PUT", "/files/_doc/1", "{'file': '" + encoded + "'}");
            assertThat(server.count("files", "file.content:gold+AND+file.title:autumn"))
                    .isOne();
            assertThat(server.count("files", "file.content:body")).isZero();
        }
    }
}
