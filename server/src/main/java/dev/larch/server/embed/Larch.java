package dev.larch.server.embed;

import dev.larch.common.concurrent.EssentialThreads;
import dev.larch.common.error.LarchException;
import dev.larch.common.settings.Settings;
import dev.larch.node.Node;
import dev.larch.node.breakers.Breakers;
import dev.larch.server.http.HttpSettings;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * A Larch node inside this JVM. Several can run side by side, and closing one leaves no thread behind.
 *
 * {@snippet :
 * try (Larch larch = Larch.builder().temporary().start()) {
 *     URI uri = larch.uri();
 * }
 * }
 */
public final class Larch implements AutoCloseable {
    private final Server server;
    private final @Nullable Path temporaryFolder;
    private final AtomicBoolean closed = new AtomicBoolean();

    private Larch(Server server, @Nullable Path temporaryFolder) {
        this.server = server;
        this.temporaryFolder = temporaryFolder;
    }

    public static Builder builder() {
        return new Builder();
    }

    /** Where the node serves, such as {@code http://127.0.0.1:9200}. */
    public URI uri() {
        return server.uri();
    }

    /** The port that speaks a version of the API, such as "2.4", as {@code compatibility.ports} has opened it. */
    public URI uri(String version) {
        return server.uri(version);
    }

    /** The node's inner parts. Unlike the rest of this class, they may change between releases. */
    public Node node() {
        return server.node();
    }

    /**
     * What has stopped the node, if one of its essential threads has died. The node has then logged it, and closes its
     * ports and its data folder. It never ends the JVM.
     */
    public Optional<Throwable> failure() {
        return Optional.ofNullable(essential().failure());
    }

    private EssentialThreads essential() {
        return server.node().pools().essential();
    }

    private void closeAfterFailure(Consumer<Throwable> listener) {
        essential()
                .onFailure(cause -> Thread.ofPlatform().name("larch-failed").start(() -> {
                    try {
                        server.close();
                    } finally {
                        listener.accept(cause);
                    }
                }));
    }

    /** Stops the node, after which everything it acknowledged is on disk. A second call does nothing. */
    @Override
    public void close() {
        if (closed.compareAndSet(false, true)) {
            try {
                server.close();
            } finally {
                delete(temporaryFolder);
            }
        }
    }

    private static void delete(@Nullable Path folder) {
        try {
            if (folder != null) {
                IOUtils.rm(folder);
            }
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** Collects the settings of a node. They are those of the command line. */
    public static final class Builder {
        private Settings settings = Settings.EMPTY;
        private Path configFolder = Path.of("config");
        private Clock clock = Clock.systemUTC();
        private boolean temporary;
        private boolean standalone;
        private Consumer<Throwable> failureListener = _ -> {};

        private Builder() {}

        /** Unless they are given, uses a free port, and a data folder that is deleted on closing. */
        public Builder temporary() {
            temporary = true;
            return this;
        }

        /**
         * Says that the JVM runs nothing but this node. The node then watches the whole heap, and ends the process with
         * status 70 if an essential thread dies.
         */
        public Builder standalone() {
            standalone = true;
            return this;
        }

        /** Is told the {@link Larch#failure} once the node has closed, on a thread of its own. It may start another node. */
        public Builder onFailure(Consumer<Throwable> listener) {
            failureListener = listener;
            return this;
        }

        /** The HTTP port; 0 picks a free one. */
        public Builder port(int port) {
            return setting(HttpSettings.PORT.key(), port);
        }

        public Builder data(Path folder) {
            return setting(Server.DATA_PATH.key(), folder.toString());
        }

        /** The folder of users, certificates and word lists. */
        public Builder configFolder(Path folder) {
            configFolder = folder;
            return this;
        }

        /** The clock that expiry and date math go by, so that a test can move time. */
        public Builder clock(Clock source) {
            clock = source;
            return this;
        }

        public Builder setting(String key, Object value) {
            settings = settings.with(key, value);
            return this;
        }

        public Builder settings(Settings more) {
            settings = settings.updatedWith(more);
            return this;
        }

        /** Returns once the node serves. A busy port, a locked folder or a bad setting is a {@link LarchException}. */
        public Larch start() {
            Settings chosen = settings;
            if (temporary && !HttpSettings.PORT.isSet(chosen)) {
                chosen = chosen.with(HttpSettings.PORT.key(), 0);
            }
            if (!standalone && !Breakers.USE_REAL_MEMORY.isSet(chosen)) {
                // The host's objects are not the node's to judge, nor its collector the node's to run.
                chosen = chosen.with(Breakers.USE_REAL_MEMORY.key(), false);
            }
            Path folder = temporary && !Server.DATA_PATH.isSet(chosen) ? createTemporaryFolder() : null;
            try {
                chosen = folder == null ? chosen : chosen.with(Server.DATA_PATH.key(), folder.toString());
                Larch larch = new Larch(Server.start(chosen, configFolder.toAbsolutePath(), clock), folder);
                if (standalone) {
                    ProcessEnd.install(larch.essential());
                } else {
                    larch.closeAfterFailure(failureListener);
                }
                return larch;
            } catch (RuntimeException failure) {
                delete(folder);
                throw failure;
            }
        }

        private static Path createTemporaryFolder() {
            try {
                return Files.createTempDirectory("larch-");
            } catch (IOException failure) {
                throw new UncheckedIOException(failure);
            }
        }
    }
}
