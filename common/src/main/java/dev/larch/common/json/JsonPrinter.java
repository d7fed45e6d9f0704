package dev.larch.common.json;

import java.util.function.LongConsumer;

/**
 * Makes something that writes itself into the form that is wanted, in one pass and with no text in between.
 *
 * @param human also writes sizes and durations in a readable form
 * @param heap is told the size of what is about to be built, and may throw to prevent that. When something is dropped,
 *     it is told that size negated.
 */
public record JsonPrinter(boolean human, LongConsumer heap) {
    /** One that counts no heap. */
    static JsonPrinter plain() {
        return new JsonPrinter(false, _ -> {});
    }

    /** Compact text. Stored documents are copied in as they are, also those in a {@link #tree}. */
    public JsonWriter compact(JsonWritable content, int sizeHint) {
        JsonWriter out = new JsonWriter(human, sizeHint, heap, true);
        content.writeTo(out);
        return out;
    }

    /** Indented text that ends with a line break. */
    public JsonWriter indented(JsonWritable content, int sizeHint) {
        JsonWriter text = new JsonWriter(false, sizeHint, heap);
        write(content, new IndentingSink(text, heap));
        return text.punctuation("\n");
    }

    /** YAML, CBOR or Smile. */
    public byte[] inOtherFormat(JsonWritable content, ContentFormat format) {
        return OtherFormats.write(format, content, this);
    }

    /** A tree, in which a stored document stays bytes until something looks into it. */
    public Json tree(JsonWritable content) {
        TreeSink tree = new TreeSink(heap);
        write(content, tree);
        return tree.finish();
    }

    void write(JsonWritable content, JsonSink sink) {
        content.writeTo(new SinkWriter(human, sink));
    }
}
