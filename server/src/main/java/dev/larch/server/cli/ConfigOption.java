package dev.larch.server.cli;

import dev.larch.common.settings.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The {@code --config} option: a YAML file of settings. Its folder also holds users, certificates and word lists. */
final class ConfigOption {
    private static final Path DEFAULT_FILE = Path.of("config", "larch.yml");

    @Option(
            names = "--config",
            paramLabel = "FILE",
            description = "A YAML file of settings (default: ./config/larch.yml, if it exists).")
    private @Nullable Path file;

    static ConfigOption of(@Nullable Path file) {
        ConfigOption option = new ConfigOption();
        option.file = file;
        return option;
    }

    Path folder() {
        return Objects.requireNonNull(file().toAbsolutePath().getParent());
    }

    Settings read() {
        return file == null && !Files.exists(DEFAULT_FILE) ? Settings.EMPTY : ConfigFile.read(file(), System.getenv());
    }

    private Path file() {
        return file == null ? DEFAULT_FILE : file;
    }
}
