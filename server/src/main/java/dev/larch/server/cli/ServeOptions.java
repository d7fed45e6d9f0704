package dev.larch.server.cli;

import dev.larch.common.settings.Settings;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/** What the command line says about a node, and running that node. */
record ServeOptions(@Nullable Integer port, @Nullable Path data, ConfigOption config, Map<String, String> overrides) {

    private static final int MAX_PORT_DIGITS = 5;

    /**
     * Reads options that are written in the usual way, each followed by its value. Anything else gives null and is left
     * to picocli, which words the errors. Its classes are too old for the start-up cache, and loading them would take a
     * sixth of a start.
     */
    static @Nullable ServeOptions ofPlain(List<String> arguments) {
        Map<String, String> options = new HashMap<>();
        Map<String, String> overrides = new LinkedHashMap<>();
        if (arguments.size() % 2 != 0) {
            return null;
        }
        for (int index = 0; index < arguments.size(); index += 2) {
            String name = arguments.get(index);
            String value = arguments.get(index + 1);
            if (!isPlain(name, value) || options.containsKey(name)) {
                return null;
            }
            if (name.equals("-E")) {
                int equals = value.indexOf('=');
                overrides.put(value.substring(0, equals), value.substring(equals + 1));
            } else {
                options.put(name, value);
            }
        }
        String port = options.get("--port");
        return new ServeOptions(
                port == null ? null : Integer.valueOf(port),
                pathOf(options.get("--data")),
                ConfigOption.of(pathOf(options.get("--config"))),
                overrides);
    }

    private static boolean isPlain(String name, String value) {
        if (value.isEmpty() || value.startsWith("-") || value.contains("\"") || value.contains("\\")) {
            return false;
        }
        return switch (name) {
            case "--port" -> value.length() <= MAX_PORT_DIGITS && value.matches("[0-9]+");
            case "--data", "--config" -> value.chars().allMatch(character -> character >= ' ' && character <= '~');
            case "-E" -> value.indexOf('=') > 0;
            default -> false;
        };
    }

    private static @Nullable Path pathOf(@Nullable String text) {
        return text == null ? null : Path.of(text);
    }

    Larch.Builder builder() {
        Settings settings = config.read().updatedWith(Settings.of(overrides));
        Larch.Builder builder = Larch.builder().standalone().settings(settings).configFolder(config.folder());
        if (port != null) {
            builder.port(port);
        }
        if (data != null) {
            builder.data(data);
        }
        return builder;
    }

    /** Runs the node until the process is told to stop. */
    void serve() {
        Larch.Builder builder = builder();
        CompletableFuture<Optional<Larch>> started = new CompletableFuture<>();
        Runtime.getRuntime().addShutdownHook(new Thread(() -> started.join().ifPresent(Larch::close), "larch-stop"));
        try {
            started.complete(Optional.of(builder.start()));
        } finally {
            started.complete(Optional.empty());
        }
        new CompletableFuture<Void>().join();
    }
}
