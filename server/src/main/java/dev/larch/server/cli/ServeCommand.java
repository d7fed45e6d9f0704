package dev.larch.server.cli;

import dev.larch.common.text.Versions;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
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

    ServeOptions options() {
        return new ServeOptions(port, data, config, overrides);
    }

    @Override
    public void run() {
        options().serve();
    }
}
