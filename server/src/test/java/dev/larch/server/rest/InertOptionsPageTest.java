package dev.larch.server.rest;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.common.settings.Setting;
import dev.larch.node.indices.InertSettings;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.embed.Larch;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** docs/inert-options.md is generated from the declarations: {@code -Dregenerate=true} writes it anew. */
class InertOptionsPageTest {
    private static final Path PAGE = Path.of("../docs/inert-options.md");
    private static final String COMMAND =
            "mvn test -pl server -am -Dtest=InertOptionsPageTest -Dsurefire.failIfNoSpecifiedTests=false -Dregenerate=true";

    /** These refuse every request, so nothing that they are given is silently ignored. */
    private static final Set<Operation> REFUSED = EnumSet.of(Operation.UNIMPLEMENTED, Operation.NODES_USAGE);

    @Test
    void thePageIsCurrent() throws IOException {
        String page = """
                # Options without effect

                <!-- Generated from the declarations: %s -->

                Larch refuses a parameter or a setting that it does not know. It accepts those below, so that clients and templates
                written for Elasticsearch run unchanged, but they change nothing. The pages of [Mapping](mapping.md) and
                [Aggregations](aggregations.md) name such keys of request bodies, and [Dialects](dialects.md) those of other versions.

                ## URL parameters

                An endpoint is named by one of its paths.

                | Parameter | Where | Why it changes nothing |
                |---|---|---|
                %s
                ## Index settings

                These tune parts of Elasticsearch that Larch does not have. They are checked, kept and shown.
                [Settings](settings.md) has their defaults.

                %s""".formatted(COMMAND, parameterRows(), settingList());
        if (Boolean.getBoolean("regenerate")) {
            Files.writeString(PAGE, page);
        }
        assertThat(PAGE)
                .content()
                .as("The page is stale. Regenerate it with: %s", COMMAND)
                .isEqualTo(page);
    }

    private static String parameterRows() {
        Map<Endpoint, String> labels = labels();
        Map<String, Map<String, List<String>>> byNameAndReason = new TreeMap<>();
        labels.forEach((endpoint, label) -> {
            for (InertParameter inert : endpoint.declared().inert()) {
                assertThat(inert.reason()).as("the reason for %s", inert.name()).matches("[A-Z`].*\\.");
                byNameAndReason
                        .computeIfAbsent(inert.name(), _ -> new TreeMap<>())
                        .computeIfAbsent(inert.reason(), _ -> new ArrayList<>())
                        .add(label);
            }
        });
        StringBuilder rows = new StringBuilder();
        byNameAndReason.forEach((name, byReason) -> byReason.forEach((reason, places) -> {
            long takers = labels.keySet().stream()
                    .filter(endpoint -> endpoint.accepts(name))
                    .count();
            boolean everywhere = places.size() == takers && takers > 3;
            String where = everywhere
                    ? "Every endpoint that takes it"
                    : places.stream().sorted().collect(Collectors.joining(", "));
            rows.append("| `%s` | %s | %s |\n".formatted(name, where, reason));
        }));
        return rows.toString();
    }

    /** Each endpoint with its first method and path. */
    private static Map<Endpoint, String> labels() {
        Map<Endpoint, String> labels = new LinkedHashMap<>();
        try (Larch larch = Larch.builder().temporary().start()) {
            for (Routes.Route route : AllRoutes.of(larch.node()).all()) {
                if (!REFUSED.contains(route.endpoint().operation())
                        && !route.path().equals("/")) {
                    labels.putIfAbsent(route.endpoint(), "`" + route.method() + " " + route.path() + "`");
                }
            }
        }
        return labels;
    }

    private static String settingList() {
        return InertSettings.all().stream()
                .map(Setting::key)
                .sorted()
                .map(key -> "- `" + key + "`\n")
                .collect(Collectors.joining());
    }
}
