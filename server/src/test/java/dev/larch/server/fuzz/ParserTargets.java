package dev.larch.server.fuzz;

import dev.larch.cluster.log.LocalLog;
import dev.larch.cluster.log.LocalLogs;
import dev.larch.cluster.log.StateMachine;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.SystemRandom;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.json.ContentFormat;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.common.time.DateFormatter;
import dev.larch.common.time.DateMath;
import dev.larch.index.mapping.IndexSchema;
import dev.larch.server.api.AllRoutes;
import dev.larch.server.embed.Larch;
import dev.larch.server.rest.InnerRequests;
import dev.larch.server.rest.RawRequest;
import dev.larch.server.security.AccessControl;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;

/**
 * The entry point for Jazzer, which {@code mvn -Pjazzer} runs. The first byte of an input picks a parser and the rest is
 * its text. A refusal is fine; anything that would be a 500 is thrown.
 */
public final class ParserTargets {
    private static final LocalLogs LOGS = new LocalLogs(Scheduler.system(), SystemRandom.INSTANCE);
    /** A valid input for each parser, in the order of {@link #parse}. */
    static final List<String> SAMPLES = List.of(
            "{\"index\": {\"_id\": \"1\", \"routing\": \"a\"}}\n{\"n\": 1}\n{\"delete\": {\"_id\": \"1\"}}\n",
            "{\"query\": {\"bool\": {\"must\": {\"query_string\": {\"query\": \"n:[1 TO 5] OR t:(a~1 /b+/ \\\"c d\\\"^2)\"}}}}}",
            "{\"_doc\": {\"dynamic\": \"strict\", \"properties\": {\"d\": {\"type\": \"date\", \"format\": \"yyyy-MM||epoch_second\"}}}}",
            "2020-01-31T10:00:00+01:00||+1M-2d/w",
            "def m = ['a': [1, 2.5]]; for (x in m.a) { if (x > 1 && 'ab' =~ /b/) return (int) x << 2; } m?.b ?: 0",
            "first entry");

    private static final Larch LARCH = Larch.builder().temporary().start();
    private static final InnerRequests API = new InnerRequests(
            AllRoutes.of(LARCH.node()), LARCH.node().taskRegistry(), new AccessControl(Path.of("target/no-accounts")));

    static {
        Runtime.getRuntime().addShutdownHook(new Thread(LARCH::close));
        API.call("PUT", "/fuzzed", JsonText.parse("""
                {"mappings": {"dynamic": false, "properties": {"n": {"type": "long"}, "t": {"type": "text"}}}}"""));
    }

    private ParserTargets() {}

    public static void fuzzerTestOneInput(byte[] input) throws IOException {
        try {
            if (input.length > 0) {
                parse(Math.floorMod(input[0], SAMPLES.size()), Arrays.copyOfRange(input, 1, input.length));
            }
        } catch (RuntimeException failure) {
            LarchException error = LarchException.from(failure);
            if (error.status() == 500 && !error.is(ErrorCode.TRANSLOG_CORRUPTED)) {
                throw failure;
            }
        }
    }

    private static void parse(int parser, byte[] bytes) throws IOException {
        String text = new String(bytes, StandardCharsets.UTF_8);
        switch (parser) {
            case 0 -> post(List.of("fuzzed", "_bulk"), bytes);
            case 1 -> post(List.of("fuzzed", "_search"), bytes);
            case 2 ->
                IndexSchema.of("fuzzed", "uuid", Settings.EMPTY, JsonObject.EMPTY, Path.of("target"))
                        .withInitialMappings(JsonText.parseObject(bytes));
            case 3 -> DateMath.parse(text, DateFormatter.DEFAULT, 0, true, null);
            case 4 -> post(List.of("_scripts", "painless", "_execute"), JsonText.bytes(JsonObject.of("script", text)));
            default -> readLogDamagedBy(bytes);
        }
    }

    private static void post(List<String> path, byte[] body) {
        API.serve(RawRequest.internal("POST", path).withBody(ContentFormat.JSON.mediaType(), body))
                .json();
    }

    /** Writes a log, lays the bytes over it at the place that their first one picks, and opens it again. */
    private static void readLogDamagedBy(byte[] bytes) throws IOException {
        Path folder = Files.createTempDirectory("larch-fuzz-");
        try {
            try (LocalLog<byte[], Boolean> log = LOGS.open(folder, new Discarding(), 1, null)) {
                SAMPLES.stream().limit(2).forEach(sample -> log.append(sample.getBytes(StandardCharsets.UTF_8)));
            }
            try (Stream<Path> files = Files.list(folder);
                    FileChannel file = FileChannel.open(files.findFirst().orElseThrow(), StandardOpenOption.WRITE)) {
                file.write(ByteBuffer.wrap(bytes), bytes.length == 0 ? 0 : Byte.toUnsignedInt(bytes[0]));
            }
            LOGS.open(folder, new Discarding(), 1, null).close();
        } finally {
            IOUtils.rm(folder);
        }
    }

    private static final class Discarding implements StateMachine<byte[], Boolean> {
        @Override
        public byte[] encode(byte[] entry) {
            return entry;
        }

        @Override
        public byte[] decode(byte[] bytes) {
            return bytes;
        }

        @Override
        public Supplier<Boolean> sequence(long position, long term, byte[] entry) {
            return () -> true;
        }

        @Override
        public long checkpoint() {
            return 0;
        }

        @Override
        public long checkpointPosition() {
            return 0;
        }
    }
}
