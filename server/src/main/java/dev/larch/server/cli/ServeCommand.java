package dev.larch.server.cli;

import dev.larch.common.settings.Settings;
import dev.larch.common.text.Versions;
import dev.larch.server.embed.Larch;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs a node until the process is told to stop. */
@Command(
        name = "larch",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        version = "Larch " + Versions.LARCH + " (Elasticsearch API " + Versions.API + ")",
        description = "Runs Larch, a search server that speaks Elasticsearch's REST API.",
        footer = "%nLARCH_JAVA_OPTS holds options for the JVM, such as -Xmx2g.")
final class ServeCommand implements Runnable {
    @Option(names = "--port", paramLabel = "N", description = "The HTTP port (default: 9200).")
    private @Nullable Integer port;

    @Option(names = "--data", paramLabel = "DIR", description = "The data folder (default: ./data).")
    private @Nullable Path data;

    @Mixin
    private ConfigOption config = new ConfigOption();

    @Option(names = "-E", paramLabel = "KEY=VALUE", description = "A setting; may be repeated, and outranks the file.")
    private Map<String, String> overrides = new LinkedHashMap<>();

    @Override
    public void run() {
        Settings settings = config.read().updatedWith(Settings.of(overrides));
        Larch.Builder builder = Larch.builder().settings(settings).configFolder(config.folder());
        if (port != null) {
            builder.port(port);
        }
        if (data != null) {
            builder.data(data);
        }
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
