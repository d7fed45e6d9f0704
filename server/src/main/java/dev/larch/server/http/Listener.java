package dev.larch.server.http;

import dev.larch.common.concurrent.MemoryBreaker;
import dev.larch.common.settings.Settings;
import dev.larch.server.rest.Dialect;
import dev.larch.server.rest.Dispatcher;
import dev.larch.server.rest.RawRequest;
import java.time.Duration;
import java.util.function.Function;

/** What all connections of one port share. */
record Listener(
        Dispatcher dispatcher,
        Function<RawRequest, Dialect> dialects,
        CrossOrigin crossOrigin,
        MemoryBreaker inFlight,
        MemoryBreaker replies,
        long maxContentLength,
        int compressionLevel,
        Duration idleTimeout,
        Duration readTimeout) {

    /** The compression level that stands for no compression. */
    static final int UNCOMPRESSED = 0;

    static Listener of(
            Settings settings,
            Dispatcher dispatcher,
            Function<RawRequest, Dialect> dialects,
            MemoryBreaker inFlight,
            MemoryBreaker replies,
            boolean loopback) {
        return new Listener(
                dispatcher,
                dialects,
                new CrossOrigin(settings, loopback),
                inFlight,
                replies,
                Math.min(HttpSettings.MAX_CONTENT_LENGTH.get(settings), Integer.MAX_VALUE - Long.BYTES),
                HttpSettings.COMPRESSION.get(settings) ? HttpSettings.COMPRESSION_LEVEL.get(settings) : UNCOMPRESSED,
                HttpSettings.IDLE_TIMEOUT.get(settings),
                HttpSettings.READ_TIMEOUT.get(settings));
    }
}
