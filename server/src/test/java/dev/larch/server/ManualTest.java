package dev.larch.server;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.embed.Larch;
import dev.larch.server.scenario.ScenarioServers;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Plays the requests that the README and the manual show, each page against a node of its own. See docs/testing.md. */
class ManualTest {
    private static final Pattern REQUEST = Pattern.compile("(GET|PUT|POST|DELETE|HEAD) (/\\S*)(.*)", Pattern.DOTALL);
    private static final Pattern GIVEN = Pattern.compile("<!-- given: (.*) -->");
    private static final String NOT_RUN = "<!-- not run -->";

    static Stream<Path> pages() throws IOException {
        try (Stream<Path> manual = Files.list(Path.of("../docs"))) {
            return Stream.concat(
                    Stream.of(Path.of("../README.md")),
                    manual.filter(page -> page.toString().endsWith(".md")).sorted())
                    .toList()
                    .stream();
        }
    }

    @ParameterizedTest
    @MethodSource("pages")
    void linksLeadSomewhere(Path page) throws IOException {
        assertThat(Pattern.compile("]\\(([\\w./-]+)(#[\\w-]+)?\\)")
                        .matcher(Files.readString(page))
                        .results()
                        .map(link -> page.resolveSibling(link.group(1))))
                .filteredOn(Files::notExists)
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource
    void examplesWork(Path page, List<String> requests, @TempDir Path folder) {
        try (Larch larch = Larch.builder()
                .temporary()
                .settings(ScenarioServers.settings(folder))
                .start()) {
            TestClient client = new TestClient(larch.uri());
            for (String text : requests) {
                Matcher request = REQUEST.matcher(text);
                assertThat(request.matches()).as("%s: %s", page, text).isTrue();
                String body =
                        request.group(3).isBlank() ? null : request.group(3).strip() + "\n";
                String target = request.group(2).replace("<", "%3C").replace(">", "%3E");
                assertThat(client.send(request.group(1), target, body).ok().text())
                        .doesNotContain("\"errors\":true");
            }
        }
    }

    static Stream<Arguments> examplesWork() throws IOException {
        List<Arguments> examples = new ArrayList<>();
        for (Path page : pages().toList()) {
            List<String> requests = requestsOf(Files.readAllLines(page));
            if (!requests.isEmpty()) {
                examples.add(Arguments.of(page, Named.of(requests.size() + " requests", requests)));
            }
        }
        return examples.stream();
    }

    /** A request is a line with a method and a path, and the lines of code after it up to a blank one. */
    private static List<String> requestsOf(List<String> lines) {
        List<String> requests = new ArrayList<>();
        boolean fenced = false;
        boolean skipping = false;
        boolean inRequest = false;
        for (String line : lines) {
            boolean fence = line.startsWith("```");
            fenced = fenced != fence;
            boolean code = !fence && !line.isBlank() && (fenced || line.startsWith("    "));
            Matcher given = GIVEN.matcher(line);
            if (given.matches()) {
                requests.add(given.group(1));
            } else if (code && !skipping && REQUEST.matcher(line.strip()).matches()) {
                requests.add(line.strip());
                inRequest = true;
            } else if (code && inRequest) {
                requests.set(requests.size() - 1, requests.getLast() + "\n" + line.strip());
            }
            inRequest = inRequest && code;
            skipping = line.equals(NOT_RUN) || (skipping && (code || fence || line.isBlank()));
        }
        return requests;
    }
}
