package dev.larch.cluster.wire;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonText;
import dev.larch.common.settings.Settings;
import dev.larch.common.time.DateFormatter;
import java.io.ByteArrayOutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;
import org.junit.jupiter.api.Test;

/** What goes in at one end comes out at the other, and nothing else is let in. */
class WireCodecTest {
    private enum Colour {
        RED {
            @Override
            public String toString() {
                return "red";
            }
        }
    }

    private record Holder(String name, int count, Object anything, List<Holder> children) {}

    private record Slice(byte[] bytes, int offset) {}

    private static byte[] encode(Object value) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        for (ByteBuffer buffer : WireCodec.encode(value)) {
            byte[] bytes = new byte[buffer.remaining()];
            buffer.get(bytes);
            out.writeBytes(bytes);
        }
        return out.toByteArray();
    }

    private static Object roundTrip(Object value) {
        return WireCodec.decode(encode(value));
    }

    @Test
    void valuesKeepTheirTypeAndContent() {
        List<Object> values = Arrays.asList(
                null,
                true,
                (byte) -1,
                (short) 2,
                'é',
                Integer.MIN_VALUE,
                Long.MAX_VALUE,
                Float.NaN,
                -0.0,
                new BigInteger("123456789012345678901234567890"),
                new BigDecimal("1.50"),
                "",
                "ünï 🌲",
                "lone \ud800",
                new BytesRef(new byte[] {1, 2, 3}, 1, 2),
                Optional.of("x"),
                Optional.empty(),
                Duration.ofNanos(-1),
                Instant.ofEpochSecond(-5, 7),
                ZoneId.of("Europe/Paris"),
                ZoneOffset.UTC,
                ZonedDateTime.parse("2020-01-02T03:04:05+01:00[Europe/Paris]"),
                Locale.GERMANY,
                Locale.ROOT,
                Colour.RED,
                ChronoUnit.DAYS,
                JsonText.parse("{\"b\":[1,2.5,null,true],\"a\":{}}"),
                Settings.of(Map.of("a.b", 1)),
                Map.of(1, Set.of("x")),
                new Holder(null, 1, 2L, List.of(new Holder("inner", 0, null, List.of()))));

        assertThat(roundTrip(values)).isEqualTo(values);
    }

    @Test
    void arraysKeepTheirType() {
        Object[] arrays = {
            new byte[] {1},
            new int[] {-1},
            new long[] {1L << 40},
            new double[] {0.5},
            new float[] {1},
            new boolean[] {true},
            new String[] {"a", null},
            new long[][] {{1}, {}},
            new Colour[] {Colour.RED}
        };

        assertThat(Arrays.deepEquals((Object[]) roundTrip(arrays), arrays)).isTrue();
    }

    @Test
    void mapsKeepTheirOrder() {
        Map<String, Integer> inserted = new LinkedHashMap<>();
        Stream.of("z", "a", "m").forEach(key -> inserted.put(key, 0));

        assertThat(roundTrip(inserted)).hasToString("{z=0, a=0, m=0}");
        assertThat(roundTrip(new TreeMap<>(inserted))).isInstanceOf(SortedMap.class);
    }

    @Test
    void anArrayThatManyRecordsShareTravelsOnce() {
        byte[] body = new byte[10_000];
        List<Slice> slices = IntStream.range(0, 100)
                .mapToObj(offset -> new Slice(body, offset))
                .toList();

        assertThat(encode(slices).length).isLessThan(2 * body.length);
        assertThat(((Slice) ((List<?>) roundTrip(slices)).getLast()).bytes()).isEqualTo(body);
    }

    @Test
    void aDateFormatThatManyRecordsHaveIsCompiledOnce() {
        DateFormatter german =
                DateFormatter.of("d MMMM yyyy").withLocale(Locale.GERMANY).withZone(ZoneId.of("Europe/Berlin"));
        List<?> received = (List<?>) roundTrip(List.of(german, DateFormatter.DEFAULT, german));
        assertThat(received).isEqualTo(List.of(german, DateFormatter.DEFAULT, german));
        assertThat(received.getFirst()).isSameAs(received.getLast());
    }

    @Test
    void anErrorKeepsItsCodeStatusDetailsAndCause() {
        LarchException sent = ErrorCode.CLUSTER_BLOCK
                .error("blocked", LarchException.illegalArgument("inner"))
                .withStatus(503)
                .with("index", "books");

        LarchException received = (LarchException) roundTrip(sent);

        assertThat(received.status()).isEqualTo(503);
        assertThat(ErrorJson.describe(received)).isEqualTo(ErrorJson.describe(sent));
    }

    @Test
    void anErrorKeepsItsWriteFailureWhichClientsSeeAsADetail() {
        Map<WriteFailure, Map<String, Object>> printed = Map.of(
                new WriteFailure.NotSent(), Map.of("sent", false),
                new WriteFailure.NotLogged(), Map.of("logged", false),
                new WriteFailure.OutcomeUnknown(), Map.of("outcome", "unknown"),
                new WriteFailure.Unrelated(), Map.of());
        assertThat(printed).hasSameSizeAs(WriteFailure.class.getPermittedSubclasses());
        printed.forEach((failure, details) -> {
            LarchException sent = ErrorCode.UNAVAILABLE_SHARDS.error("failed").withWriteFailure(failure);

            LarchException received = (LarchException) roundTrip(sent);

            assertThat(sent.details()).isEqualTo(details);
            assertThat(received.writeFailure()).isEqualTo(failure);
            assertThat(ErrorJson.describe(received)).isEqualTo(ErrorJson.describe(sent));
        });
    }

    @Test
    void namesWhatCannotCross() {
        assertThatThrownBy(() -> encode(new Holder("", 0, new StringBuilder(), List.of())))
                .hasMessageContaining("[java.lang.StringBuilder] cannot cross the network");
        List<Object> circle = new ArrayList<>();
        circle.add(circle);
        assertThatThrownBy(() -> encode(circle)).hasMessageContaining("nested");
    }

    @Test
    void createsNoClassButOurRecordsAndEnums() {
        for (Class<?> type : List.of(ProcessBuilder.class, WireCodec.class)) {
            byte[] name = type.getName().getBytes(StandardCharsets.UTF_8);
            byte[] message = ByteBuffer.allocate(3 + name.length)
                    .put(new byte[] {(byte) Tag.RECORD.ordinal(), 0, (byte) name.length})
                    .put(name)
                    .array();

            assertThatThrownBy(() -> WireCodec.decode(message)).hasMessageContaining(type.getName());
        }
    }

    @Test
    void aMessageThatIsCutShortIsAnError() {
        byte[] whole = encode(new Holder("name", 1, Map.of("key", new long[] {1, 2}), List.of()));
        for (int length = 0; length < whole.length; length++) {
            byte[] part = Arrays.copyOf(whole, length);

            assertThatThrownBy(() -> WireCodec.decode(part)).hasMessageContaining("cannot decode");
        }
    }
}
