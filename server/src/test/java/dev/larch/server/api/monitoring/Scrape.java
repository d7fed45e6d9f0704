package dev.larch.server.api.monitoring;

import static org.assertj.core.api.Assertions.assertThat;

import dev.larch.server.TestClient;
import java.util.Map;
import java.util.stream.Collectors;

/** The samples of one reply of {@code _metrics}, by name and labels, with single quotes and without {@code larch_}. */
record Scrape(Map<String, Double> samples) {
    static Scrape of(TestClient client) {
        return new Scrape(client.get("/_metrics?indices=true&nodes=_all")
                .ok()
                .text()
                .lines()
                .filter(line -> !line.startsWith("#"))
                .collect(Collectors.toMap(
                        line -> line.substring("larch_".length(), line.lastIndexOf(' '))
                                .replace('"', '\''),
                        line -> Double.valueOf(line.substring(line.lastIndexOf(' ') + 1)))));
    }

    /** The sum of the samples that start so, of which there must be one. */
    double sum(String start) {
        assertThat(samples.keySet()).anyMatch(series -> series.startsWith(start));
        return samples.entrySet().stream()
                .filter(sample -> sample.getKey().startsWith(start))
                .mapToDouble(Map.Entry::getValue)
                .sum();
    }

    /** Only the series of one index may go away. */
    void assertNoCounterFellSince(Scrape earlier) {
        earlier.samples.forEach((series, value) -> {
            boolean counter = series.matches("\\w+_(total|bucket|sum|count)\\{.*");
            if (counter && (samples.containsKey(series) || !series.contains("index='"))) {
                assertThat(samples.get(series)).as(series).isGreaterThanOrEqualTo(value);
            }
        });
    }
}
