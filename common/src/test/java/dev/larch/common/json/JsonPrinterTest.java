package dev.larch.common.json;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class JsonPrinterTest {
    private static final String SOURCE = "{ \"price\": 1.50,\n \"tags\": [] }";
    private static final JsonWritable EVERYTHING = out -> out.beginObject()
            .field("text", "é\n🌲")
            .field("long", 1L << 40)
            .field("float", 0.1f)
            .field("double", 1e-9)
            .field("infinite", Double.POSITIVE_INFINITY)
            .field("huge", BigInteger.TEN.pow(30))
            .field("whole", BigDecimal.TEN)
            .field("nothing", Json.NULL)
            .rawMembers(bytes("\"a\":true,\"b\":{}"))
            .beginArray("list")
            .beginObject()
            .rawField("_source", bytes(SOURCE))
            .endObject()
            .rawValue(bytes("xx[1]x"), 2, 3)
            .endArray()
            .endObject();

    private final AtomicLong heap = new AtomicLong();
    private final JsonPrinter printer = new JsonPrinter(false, heap::addAndGet);

    @Test
    void aTreeIsWhatParsingTheTextWouldGive() {
        byte[] text = JsonText.bytes(EVERYTHING);
        JsonObject parsed = JsonText.parseExact(text, 0, text.length).asObject("text");
        JsonObject tree = printer.tree(EVERYTHING).asObject("tree");
        assertThat(tree.without("whole")).isEqualTo(parsed.without("whole"));
        assertThat(tree).hasToString(parsed.toString());
    }

    @Test
    void aDocumentGoesThroughATreeUnread() {
        String broken = "{ no JSON at all }";
        Json tree = printer.tree(
                out -> out.beginObject().rawField("_source", bytes(broken)).endObject());
        JsonObject edited = tree.asObject("tree").with("found", true);
        assertThat(text(printer.compact(out -> out.value(edited), 0)))
                .isEqualTo("{\"_source\":" + broken + ",\"found\":true}");
    }

    @Test
    void outsideAReplyAnUnreadDocumentStillPrintsOnOneLine() {
        Json tree = printer.tree(out -> out.rawValue(bytes(SOURCE), 0, SOURCE.length()));
        assertThat(tree).hasToString("{\"price\":1.50,\"tags\":[]}");
    }

    @Test
    void indentsAsElasticsearchDoes() {
        JsonWritable content = out -> out.beginObject()
                .beginArray("hits")
                .value(1)
                .rawValue(bytes(SOURCE), 0, SOURCE.length())
                .endArray()
                .field("none", JsonObject.EMPTY)
                .endObject();
        assertThat(text(printer.indented(content, 0))).isEqualTo("""
                {
                  "hits" : [
                    1,
                    {
                      "price" : 1.50,
                      "tags" : [ ]
                    }
                  ],
                  "none" : { }
                }
                """);
    }

    @ParameterizedTest
    @EnumSource(names = {"YAML", "CBOR", "SMILE"})
    void anotherFormatHoldsWhatTheTextHolds(ContentFormat format) {
        JsonObject read =
                format.parse(printer.inOtherFormat(EVERYTHING, format)).asObject("read");
        assertThat(read).hasToString(JsonText.parse(JsonText.bytes(EVERYTHING)).toString());
    }

    @Test
    void aDocumentCountsAsBytesUntilItIsRead() {
        byte[] document = bytes("{\"a\":[" + "{},".repeat(1000) + "{}]}");
        Json tree = printer.tree(out -> out.rawValue(document, 0, document.length));
        assertThat(heap.get()).isBetween((long) document.length, 2L * document.length);
        assertThat(tree.asObject("tree").keys()).containsExactly("a");
        assertThat(heap.get()).isGreaterThan(JsonSizes.whenParsed(document, document.length));
    }

    @Test
    void theListenerCanStopEveryFormBeforeItIsWhole() {
        JsonWritable endless = out -> {
            out.beginArray();
            for (int index = 0; index < 1_000_000; index++) {
                out.value("element");
            }
            throw new AssertionError("nothing was counted");
        };
        JsonPrinter limited = new JsonPrinter(false, change -> {
            if (heap.addAndGet(change) > 100_000) {
                throw new IllegalStateException("full");
            }
        });
        List<Consumer<JsonWritable>> forms = List.of(
                limited::tree,
                content -> limited.compact(content, 0),
                content -> limited.indented(content, 0),
                content -> limited.inOtherFormat(content, ContentFormat.YAML),
                content -> limited.inOtherFormat(content, ContentFormat.CBOR),
                content -> limited.inOtherFormat(content, ContentFormat.SMILE));
        for (Consumer<JsonWritable> form : forms) {
            heap.set(0);
            assertThatThrownBy(() -> form.accept(endless)).hasMessage("full");
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static String text(JsonWriter written) {
        return new String(written.toBytes(), UTF_8);
    }
}
