package dev.larch.server.http;

import dev.larch.common.settings.Setting;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** The settings of the HTTP server. */
public final class HttpSettings {
    public static final Setting<Integer> PORT =
            Setting.integer("http.port", 9200, 0, 65_535).describe("The port to serve on; 0 picks a free one.");
    public static final Setting<String> HOST =
            Setting.text("http.host", "").describe("The address to serve on, if it differs from `network.host`.");
    static final Setting<Long> MAX_CONTENT_LENGTH = Setting.bytes("http.max_content_length", "100mb")
            .describe("The largest body, also after decompression; a larger one is answered with 413.");
    static final Setting<Long> MAX_HEADER_SIZE =
            Setting.bytes("http.max_header_size", "16kb").describe("The most that a request's headers may take.");
    static final Setting<Long> MAX_INITIAL_LINE_LENGTH =
            Setting.bytes("http.max_initial_line_length", "16kb").describe("The longest request line, URL included.");
    static final Setting<Boolean> COMPRESSION =
            Setting.bool("http.compression", true).describe("Whether replies are gzipped for clients that accept it.");
    static final Setting<Integer> COMPRESSION_LEVEL =
            Setting.integer("http.compression_level", 3, 1, 9).describe("The gzip level of replies.");
    static final Setting<Duration> IDLE_TIMEOUT = Setting.duration("http.idle_timeout", "30m")
            .describe("How long a connection may stay open between requests.");
    static final Setting<Duration> READ_TIMEOUT = Setting.duration("http.read_timeout", "2m")
            .describe("How long a client may take to send one request, or to take one reply.");
    static final Setting<Integer> MAX_CONNECTIONS =
            Setting.integer("http.max_connections", 10_000, 1).describe("Open connections; further ones are closed.");

    public static final List<Setting<?>> SETTINGS = Stream.concat(
                    Stream.<Setting<?>>of(
                            PORT,
                            HOST,
                            MAX_CONTENT_LENGTH,
                            MAX_HEADER_SIZE,
                            MAX_INITIAL_LINE_LENGTH,
                            COMPRESSION,
                            COMPRESSION_LEVEL,
                            IDLE_TIMEOUT,
                            READ_TIMEOUT,
                            MAX_CONNECTIONS),
                    CrossOrigin.SETTINGS.stream())
            .toList();

    private HttpSettings() {}
}
