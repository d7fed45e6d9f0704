package dev.larch.server.rest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.cluster.Fabric;
import dev.larch.common.concurrent.Surroundings;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.settings.SettingCatalog;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.dialect.Dialects;
import dev.larch.server.dialect.version2.warmers.WarmerStore;
import dev.larch.server.scenario.ScenarioServers;
import dev.larch.server.security.AccessControl;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * No parameter is accepted and ignored unless it is declared inert. The test sends the requests of a tour through the
 * whole API, and notes which names each handler looks up in the query string, whether they are there or not.
 */
class DeclaredParametersTest {
    private static final Path TOUR = Path.of("src/test/resources/parameter-tour.txt");
    private static final String OLD = "2.4 ";
    private static final Pattern STEP = Pattern.compile("(?:(\\d{3}) )?([A-Z]+) (\\S+) ?(.*)");

    private static final Map<Operation, Endpoint> ENDPOINTS = new TreeMap<>();
    private static final Map<Operation, Set<String>> LOOKED_UP = new HashMap<>();
    private static final List<String> SURPRISES = new ArrayList<>();
    private static String scrollId = "";

    @BeforeAll
    static void takeTheTour(@TempDir Path folder) throws IOException {
        Settings settings = ScenarioServers.settings(folder.resolve("repositories"));
        try (Node node = Node.open(
                settings,
                new SettingCatalog(Node.SETTINGS),
                folder.resolve("data"),
                folder,
                Surroundings.system(Clock.systemUTC()),
                Fabric.REAL)) {
            Routes routes = AllRoutes.of(node);

            InnerRequests api = new InnerRequests(routes, node.taskRegistry(), new AccessControl(folder));
            Dialects dialects =
                    new Dialects(routes, api, new WarmerStore(node.cluster().service(), node.names()));
            Dialect withOldRoutes = new Dialect() {
                @Override
                public Routes.Route ownRoute(RawRequest request) {
                    return dialects.ofPort("2.4").apply(request).ownRoute(request);
                }
            };
            node.start();
            for (String line : Files.readAllLines(TOUR)) {
                if (line.startsWith(OLD)) {
                    send(line.substring(OLD.length()), withOldRoutes, routes, api);
                } else if (!line.isBlank() && !line.startsWith("#")) {
                    send(line, Dialect.NATIVE, routes, api);
                }
            }
        }
    }

    @Test
    void theRequestsOfTheTourEndAsItSays() {
        assertThat(SURPRISES).isEmpty();
    }

    @Test
    void theTourVisitsEveryEndpoint() {
        assertThat(EnumSet.complementOf(EnumSet.of(Operation.PLUGIN)))
                .as("operations that need a line in %s", TOUR)
                .filteredOn(operation -> !LOOKED_UP.containsKey(operation))
                .isEmpty();
    }

    @Test
    void everyParameterIsReadOrInert() {
        Map<Operation, Set<String>> unread = new TreeMap<>();
        ENDPOINTS.forEach((operation, endpoint) -> {
            Set<String> names = new TreeSet<>(endpoint.parameters());
            endpoint.declared().inert().forEach(inert -> names.remove(inert.name()));
            names.removeAll(LOOKED_UP.getOrDefault(operation, Set.of()));
            if (!names.isEmpty()) {
                unread.put(operation, names);
            }
        });
        assertThat(unread)
                .as("Read these, declare them inert, or add a request that leads to their reading to %s", TOUR)
                .isEmpty();
    }

    private static void send(String line, Dialect dialect, Routes routes, InnerRequests api) {
        Matcher step = STEP.matcher(line);
        assertThat(step.matches()).as(line).isTrue();
        RawRequest given =
                RawRequest.of(step.group(2), step.group(3).replace("SCROLL_ID", scrollId), _ -> null, new byte[0]);
        Routes.Route route = dialect.route(given, routes);
        assertThat(route).as(line).isNotNull();
        ENDPOINTS.put(route.endpoint().operation(), route.endpoint());
        Set<String> lookedUp = LOOKED_UP.computeIfAbsent(route.endpoint().operation(), _ -> new HashSet<>());
        String body = step.group(4).isEmpty() ? "" : step.group(4).replace(" \\n ", "\n") + "\n";
        RawRequest watched = new RawRequest(
                given.method(),
                given.path(),
                given.segments(),
                new WatchedQuery(given.query(), lookedUp),
                given.headers(),
                ContentFormat.JSON.mediaType(),
                body.getBytes(StandardCharsets.UTF_8));
        String expected = step.group(1);
        try {
            Reply reply = api.speaking(dialect).serve(watched);
            if (given.query().containsKey("scroll")) {
                scrollId = reply.json().fields("reply").string("_scroll_id", "");
            }
            int status = reply.status();
            if (expected == null ? status >= 300 : status != Integer.parseInt(expected)) {
                SURPRISES.add(line + " gave " + status);
            }
        } catch (RuntimeException failure) {
            int status = LarchException.from(failure).status();
            if (!String.valueOf(status).equals(expected)) {
                SURPRISES.add(line + " gave " + status + ": " + failure.getMessage());
            }
        }
    }

    /** A query string that notes each name that is asked of it. */
    private static final class WatchedQuery extends LinkedHashMap<String, String> {
        private final Set<String> lookedUp;

        WatchedQuery(Map<String, String> query, Set<String> lookedUp) {
            super(query);
            this.lookedUp = lookedUp;
        }

        @Override
        public String get(Object name) {
            lookedUp.add((String) name);
            return super.get(name);
        }
    }
}
