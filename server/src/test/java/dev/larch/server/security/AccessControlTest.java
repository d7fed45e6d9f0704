package dev.larch.server.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.server.Eventually;
import dev.larch.server.TestClient;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.embed.Larch;
import dev.larch.server.rest.BodyRule;
import dev.larch.server.rest.Right;
import dev.larch.server.rest.Routes;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The user "tenant" may do everything with {@code own-*}, and tries every way to reach {@code private}. */
class AccessControlTest {
    private static final String SECRET = "only-for-the-owner";

    @TempDir
    static Path config;

    private static Larch larch;
    private static TestClient root;
    private static TestClient tenant;

    @BeforeAll
    static void start() {
        saveAccounts(config);
        larch = Larch.builder().temporary().configFolder(config).start();
        root = as(larch, "root");
        tenant = as(larch, "tenant");
        root.put("/private/_doc/1?refresh=true", "{'text': '" + SECRET + "'}").ok();
        root.put("/private/_alias/own-disguised").ok();
        root.put("/_ingest/pipeline/redirect", "{'processors': [{'set': {'field': '_index', 'value': 'private'}}]}")
                .ok();
        tenant.put("/own-notes/_doc/1?refresh=true", "{'text': 'mine'}").ok();
    }

    @AfterAll
    static void stop() {
        larch.close();
    }

    private static void saveAccounts(Path folder, String... without) {
        List<String> none = List.of();
        Map<String, Account> accounts = new TreeMap<>();
        Map.of(
                        "root", new Rights(none, none, none, false, true),
                        "tenant", new Rights(none, none, List.of("own-*"), false, false),
                        "reader", new Rights(List.of("*"), none, none, false, false),
                        "shipper", new Rights(none, List.of("logs-*"), none, false, false))
                .forEach((name, rights) -> accounts.put(
                        name,
                        new Account(
                                name,
                                name.equals("shipper") ? Account.Kind.KEY : Account.Kind.USER,
                                SecretHash.of(name + "-password", 1),
                                rights)));
        accounts.keySet().removeAll(List.of(without));
        new AccountFile(folder).write(accounts);
    }

    private static TestClient as(Larch node, String name) {
        return withCredential(node, name.equals("shipper") ? "ApiKey" : "Basic", name + ":" + name + "-password");
    }

    private static TestClient withCredential(Larch node, String scheme, String credential) {
        String encoded = Base64.getEncoder().encodeToString(credential.getBytes(StandardCharsets.UTF_8));
        return new TestClient(node.uri()).withHeader("Authorization", scheme + " " + encoded);
    }

    @Test
    void wrongCredentialsAreRefused() {
        assertThat(new TestClient(larch.uri()).get("/").header("WWW-Authenticate"))
                .startsWith("Basic");
        assertThat(withCredential(larch, "Basic", "root:wrong").get("/").status())
                .isEqualTo(401);
        assertThat(withCredential(larch, "Basic", "root").get("/").status()).isEqualTo(401);
        assertThat(withCredential(larch, "Basic", "shipper:shipper-password")
                        .get("/")
                        .status())
                .isEqualTo(401);
        assertThat(withCredential(larch, "Bearer", "root:root-password")
                        .get("/")
                        .status())
                .isEqualTo(401);
    }

    @Test
    void readingAndWritingAreSeparateRights() {
        as(larch, "shipper")
                .post("/logs-today/_doc?refresh=true", "{'line': 'first'}")
                .ok();
        assertThat(as(larch, "shipper").get("/logs-today/_search").status()).isEqualTo(403);
        assertThat(as(larch, "shipper").delete("/logs-today").status()).isEqualTo(403);
        assertThat(as(larch, "reader").get("/logs-today/_count").number("count"))
                .isOne();
        assertThat(as(larch, "reader").post("/logs-today/_doc", "{}").status()).isEqualTo(403);
        assertThat(as(larch, "reader")
                        .put("/logs-today/_settings", "{'refresh_interval': '5s'}")
                        .status())
                .isEqualTo(403);
    }

    /** Every route asks for a login, and none that names an index, or that needs a right of the cluster, serves the tenant. */
    @Test
    void everyRouteIsGuarded() {
        for (Routes.Route route : AllRoutes.of(larch.node()).all()) {
            String path = route.path().replace("{index}", "private").replaceAll("\\{\\w+}", "1");
            String body = route.endpoint().bodyRule() == BodyRule.NONE ? null : "{}\n";
            String call = route.method() + " " + route.path();
            assertThat(route.endpoint().right()).as(call).isNotNull();
            assertThat(new TestClient(larch.uri())
                            .send(route.method(), path, body)
                            .status())
                    .as(call)
                    .isEqualTo(401);
            boolean ofCluster =
                    route.endpoint().right() == Right.ADMIN || route.endpoint().right() == Right.MONITOR;
            if (ofCluster || route.path().contains("{index}")) {
                TestClient.Response response = tenant.send(route.method(), path, body);
                // A request that is refused as malformed never gets as far as its index.
                assertThat(response.status()).as("%s", response).isIn(ofCluster ? List.of(403) : List.of(400, 403));
            }
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            /_search |
            /*/_search |
            /own-*/_search |
            /own-disguised/_search |
            /own-notes,private/_search |
            /own-disguised/_mget | {'ids': ['1']}
            /_mget | {'docs': [{'_index': 'private', '_id': '1'}]}
            /_msearch | {'index': 'private'}~{}~
            /_msearch/template | {'index': 'private'}~{'source': {}}~
            /_mtermvectors | {'docs': [{'_index': 'private', '_id': '1', 'fields': ['text.keyword']}]}
            /own-notes/_validate/query?explain | {'query': {'terms': {'text': {'index': 'private', 'id': '1', 'path': 'text'}}}}
            /_bulk | {'update': {'_index': 'private', '_id': '1', '_source': true}}~{'doc': {'text': 'changed'}}~
            /own-notes/_bulk | {'delete': {'_index': 'own-disguised', '_id': '1'}}~
            /own-notes/_doc/1?pipeline=redirect | {'text': 'changed'}
            /_reindex | {'source': {'index': 'private'}, 'dest': {'index': 'own-stolen'}}
            /own-notes/_update_by_query?pipeline=redirect |
            /_aliases | {'actions': [{'add': {'index': 'private', 'alias': 'own-window'}}]}
            /_aliases | {'actions': [{'remove_index': {'index': 'private'}}]}
            /_all/_delete_by_query | {'query': {'match': {'text': 'owner'}}}
            /_scripts/painless/_execute | {'script': 'true', 'context': 'filter', 'context_setup': {'index': 'private', 'document': {}}}
            """)
    void noDetourReachesAnotherIndex(String path, String body) {
        TestClient.Response response = tenant.post(path, body == null ? "{}" : body.replace('~', '\n'));
        assertThat(response.text()).doesNotContain(SECRET);
        assertThat(tenant.get("/_search?size=100").text()).doesNotContain(SECRET);
        assertThat(root.get("/private/_doc/1").string("_source.text")).isEqualTo(SECRET);
        assertThat(root.get("/own-stolen,own-window").status()).isEqualTo(404);
    }

    @Test
    void scrollsAndTasksBelongToTheirUser() {
        String scroll = root.get("/private/_search?scroll=1m&size=1").string("_scroll_id");
        assertThat(tenant.post("/_search/scroll", "{'scroll_id': '" + scroll + "'}")
                        .status())
                .isIn(403, 404);
        String job =
                root.post("/private/_update_by_query?wait_for_completion=false").string("task");
        root.get("/_tasks/" + job + "?wait_for_completion=true").ok();
        assertThat(tenant.get("/_tasks/" + job).status()).isEqualTo(404);
        assertThat(as(larch, "reader").get("/.tasks/_search").status()).isEqualTo(403);
    }

    @Test
    void aJobRunsWithItsCreatorsRights() {
        String body = "{'source': {'index': 'own-notes'}, 'dest': {'index': 'own-copy'},"
                + " 'script': {'source': 'ctx._index = params.to', 'params': {'to': 'private'}}}";
        String job =
                tenant.post("/_reindex?wait_for_completion=false", body).ok().string("task");
        TestClient.Response result =
                tenant.get("/_tasks/" + job + "?wait_for_completion=true").ok();
        assertThat(result.string("response.failures.0.cause.type")).isEqualTo("security_exception");
    }

    @Test
    void expiryWorksWithAccessControlOn() {
        tenant.put("/own-brief", "{'mappings': {'_ttl': {'enabled': true}}}").ok();
        tenant.put("/own-brief/_doc/1?ttl=50ms&refresh=true", "{}").ok();
        Eventually.holds(() ->
                assertThat(tenant.get("/own-brief/_count").number("count")).isZero());
    }

    @Test
    void aRemovedAccountStopsWorkingAndALostFileLetsNobodyIn(@TempDir Path folder) throws IOException {
        saveAccounts(folder);
        try (Larch node = Larch.builder().temporary().configFolder(folder).start()) {
            as(node, "reader").get("/").ok();
            saveAccounts(folder, "reader");
            Eventually.holds(
                    () -> assertThat(as(node, "reader").get("/").status()).isEqualTo(401));
            Files.delete(new AccountFile(folder).path());
            Eventually.holds(
                    () -> assertThat(as(node, "root").get("/").status()).isEqualTo(401));
            assertThat(new TestClient(node.uri()).get("/").status()).isEqualTo(401);
        }
    }

    @Test
    void theNetworkIsNotServedWithoutLogins(@TempDir Path empty) {
        assertThatThrownBy(Larch.builder().temporary().configFolder(empty).setting("http.host", "0.0.0.0")::start)
                .hasMessageContaining("without authentication")
                .hasMessageContaining("security.allow_unprotected_network");
    }
}
