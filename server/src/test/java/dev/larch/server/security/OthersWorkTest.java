package dev.larch.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.concurrent.Caller;
import dev.larch.common.concurrent.RequestScope;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.documents.read.GetRequest;
import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.embed.Larch;
import dev.larch.server.plugin.NodePluginHost;
import dev.larch.server.plugin.PluginHost;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.Routes;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What users learn of each other's work, and with whose rights work runs off a request's thread. */
class OthersWorkTest {
    private static final String SECRET = "only-for-the-owner";

    @TempDir
    static Path config;

    private static Larch larch;
    private static PluginHost host;

    @BeforeAll
    static void start() {
        List<String> none = List.of();
        Map<String, Account> accounts = new TreeMap<>();
        Map.of(
                        "root", new Rights(none, none, none, false, true),
                        "owner", new Rights(none, none, List.of("own-*"), true, false),
                        "watcher", new Rights(none, none, none, true, false),
                        "reader", new Rights(List.of("shared"), none, none, false, false))
                .forEach((name, rights) ->
                        accounts.put(name, new Account(name, Account.Kind.USER, SecretHash.of(name, 1), rights)));
        new AccountFile(config).write(accounts);
        larch = Larch.builder()
                .temporary()
                .configFolder(config)
                .setting("reindex.remote.whitelist", "127.0.0.1:*")
                .setting("tasks.results.cleanup_interval", "100ms")
                .start();
        for (String document : List.of("own-notes/_doc/1", "own-notes/_doc/2", "shared/_doc/1")) {
            as("root").put("/" + document + "?refresh=true", "{'n': 1}").ok();
        }
        Node node = larch.node();
        Routes routes = AllRoutes.of(node);
        InnerRequests requests = new InnerRequests(routes, node.taskRegistry(), new AccessControl(config));
        host = new NodePluginHost(
                Settings.EMPTY,
                node.clock(),
                routes,
                requests,
                node.cluster().service(),
                node.persistentTasks(),
                node.tasks());
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static TestClient as(String name) {
        String credential = Base64.getEncoder().encodeToString((name + ":" + name).getBytes(StandardCharsets.UTF_8));
        return new TestClient(larch.uri()).withHeader("Authorization", "Basic " + credential);
    }

    @Test
    void noRouteShowsAnotherUsersJob() {
        String body = "{'script': {'source': 'ctx._source.n = params.n', 'params': {'n': 2, 'key': '" + SECRET + "'}}}";
        String task = as("owner")
                .withHeader("X-Opaque-Id", SECRET)
                .post(
                        "/own-notes/_update_by_query?wait_for_completion=false&scroll_size=1&requests_per_second=0.001",
                        body)
                .string("task");
        for (Routes.Route route : AllRoutes.of(larch.node()).all()) {
            if (route.method().equals("GET") && !route.path().matches(".*(\\{|hot).*")) {
                String detailed = route.endpoint().parameters().contains("detailed") ? "?detailed=true" : "";
                assertThat(as("watcher").get(route.path() + detailed).text())
                        .as(route.path())
                        .doesNotContain(SECRET);
            }
        }
        assertThat(as("watcher").get("/_tasks/" + task).status()).isEqualTo(404);
        assertThat(as("watcher").post("/_cluster/reroute?metric=metadata").status())
                .isEqualTo(403);
        assertThat(as("watcher")
                        .withHeader("Larch-Dialect", "2.4")
                        .get("/_cluster/state/metadata")
                        .text())
                .contains(task)
                .doesNotContain(SECRET);
        assertThat(as("owner").get("/_cluster/state").text()).contains(SECRET);
        assertThat(as("root").get("/_cluster/state").text()).contains(SECRET);
        as("owner")
                .post("/_tasks/" + task + "/_cancel?wait_for_completion=true")
                .ok();
    }

    @Test
    void aRemotePasswordIsShownToNobodyEvenIfTheBodyWasAParameter() {
        String body = """
                {"source": {"index": "own-notes", "size": 1, "remote": {"host": "%s", "username": "root", "password": "root",
                 "headers": {"X-Key": "%s"}}}, "dest": {"index": "own-copy"}}""".formatted(larch.uri(), SECRET);
        String task = as("owner")
                .post(
                        "/_reindex?wait_for_completion=false&requests_per_second=0.001&source_content_type=application/json&source="
                                + URLEncoder.encode(body, StandardCharsets.UTF_8))
                .string("task");
        assertThat(as("root").get("/_cluster/state").text()).contains(task).doesNotContain(SECRET, "password");
        as("owner")
                .post("/_tasks/" + task + "/_cancel?wait_for_completion=true")
                .ok();
    }

    @ParameterizedTest
    @CsvSource({"/%s/_stats", "/%s/_segments", "/_cat/indices/%s", "/_cat/count/%s"})
    void readingAnIndexAllowsItsStatistics(String path) {
        as("reader").get(path.formatted("shared")).ok();
        assertThat(as("reader").get(path.formatted("own-notes")).status()).isEqualTo(403);
        assertThat(as("reader").get(path.formatted("*")).ok().text()).doesNotContain("own-notes");
    }

    @Test
    void aThreadWithoutAScopeHasNoRights() {
        GetRequest request = GetRequest.of("shared", null, "1", null);
        assertThatThrownBy(() -> larch.node().documents().get(request)).hasMessageContaining("unauthorized");
        InnerRequests inner =
                new InnerRequests(AllRoutes.of(larch.node()), larch.node().taskRegistry(), new AccessControl(config));
        assertThatThrownBy(() -> inner.call("GET", "/", null)).hasMessageContaining("unauthorized");
        assertThat(RequestScope.ofNode()
                        .call(() -> larch.node().documents().get(request))
                        .found())
                .isTrue();
    }

    @Test
    void theNodesScheduledWorkKeepsItsRights() {
        String task = as("root")
                .post("/shared/_update_by_query?wait_for_completion=false")
                .string("task");
        as("root").get("/_tasks/" + task + "?wait_for_completion=true").ok();
        as("root")
                .put("/_cluster/settings", "{'transient': {'tasks.results.retention': '1ms'}}")
                .ok();
        Eventually.holds(
                () -> assertThat(as("root").get("/_tasks/" + task).status()).isEqualTo(404));
        as("root")
                .put("/_cluster/settings", "{'transient': {'tasks.results.retention': null}}")
                .ok();
    }

    @Test
    void aPluginsOwnThreadActsAsTheNodeUnlessItCarriesTheCaller() {
        Runnable read = () -> host.call("GET", "/own-notes/_doc/1", null);
        CompletableFuture.runAsync(read).join();
        RequestScope reader = new RequestScope(new Caller(null, null, "reader"));
        assertThatThrownBy(() -> reader.run(read)).hasMessageContaining("unauthorized");
        Runnable carried = reader.call(() -> host.asCurrentCaller(read));
        assertThatThrownBy(() -> CompletableFuture.runAsync(carried).join()).hasMessageContaining("unauthorized");
    }
}
