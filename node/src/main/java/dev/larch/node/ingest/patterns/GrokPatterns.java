package dev.larch.node.ingest.patterns;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;

/** The named patterns that every grok expression may use. */
public final class GrokPatterns {
    private static final Map<String, String> BUILT_IN = read();

    private GrokPatterns() {}

    /** Sorted by name. */
    public static Map<String, String> builtIn() {
        return BUILT_IN;
    }

    private static Map<String, String> read() {
        Map<String, String> patterns = new TreeMap<>();
        try (InputStream in = Objects.requireNonNull(GrokPatterns.class.getResourceAsStream("grok-patterns.txt"))) {
            new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .filter(line -> !line.isEmpty() && !line.startsWith("#"))
                    .map(line -> line.split(" ", 2))
                    .forEach(parts -> patterns.put(parts[0], parts[1]));
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
        return Collections.unmodifiableMap(patterns);
    }
}
