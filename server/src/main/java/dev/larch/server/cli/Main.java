package dev.larch.server.cli;

import dev.larch.common.error.LarchException;
import dev.larch.server.logging.LogBackend;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;

/** The entry point of {@code bin/larch}. */
public final class Main {
    private static final int FAILED = 1;

    /** Held here because the logging framework forgets the level of a logger that nobody refers to. */
    private static final Logger VECTOR_API_LOG = Logger.getLogger("org.apache.lucene.internal.vectorization");

    private Main() {}

    public static void main(String[] arguments) throws IOException {
        tuneLibraries();
        if (List.of(arguments).equals(List.of("train"))) {
            new Training().run();
            System.exit(0);
        }
        ServeOptions plain = ServeOptions.ofPlain(List.of(arguments));
        if (plain == null) {
            System.exit(Commands.execute(arguments));
            return;
        }
        try {
            plain.serve();
        } catch (LarchException | UncheckedIOException failure) {
            System.exit(report(failure));
        }
    }

    /** Prints a failure that the user can act on, and returns the exit status. */
    static int report(Exception failure) {
        System.err.println("larch: " + failure.getMessage());
        return FAILED;
    }

    /** Defaults for a process of our own; an application that embeds Larch keeps its own. */
    private static void tuneLibraries() {
        // Lucene advises turning the Vector API on, but an incubating module would cost the start-up cache its linked
        // classes.
        VECTOR_API_LOG.setLevel(Level.SEVERE);
        Map.of(
                        "io.netty.leakDetection.level", "disabled",
                        "io.netty.jfr.enabled", "false",
                        // Channel ids need not be unique across machines, and looking for a MAC address is slow.
                        "io.netty.machineId", "00:00:00:00:00:01",
                        "org.slf4j.simpleLogger.showDateTime", "true",
                        "org.slf4j.simpleLogger.dateTimeFormat", "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
                        "org.slf4j.simpleLogger.showThreadName", "false",
                        "org.slf4j.simpleLogger.showShortLogName", "true",
                        "slf4j.provider", LogBackend.class.getName(),
                        "slf4j.internal.verbosity", "WARN",
                        "picocli.converters.excludes", "java.sql.*,java.time.*")
                .forEach(System.getProperties()::putIfAbsent);
    }
}
