package dev.larch.common.json;

import java.util.AbstractMap;
import java.util.Map;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The members of an object that is still text. They are parsed when first asked for, which most never are. */
final class UnreadMembers extends AbstractMap<String, Json> {
    private final byte[] text;
    private final LongConsumer heap;
    private volatile @Nullable Map<String, Json> parsed;

    /** Takes over the array. {@code heap} is told the size of the tree before it is built. */
    UnreadMembers(byte[] text, LongConsumer heap) {
        this.text = text;
        this.heap = heap;
    }

    static boolean startsObject(byte[] json, int offset, int count) {
        for (int position = offset; position < offset + count; position++) {
            if (!Character.isWhitespace(json[position])) {
                return json[position] == '{';
            }
        }
        return false;
    }

    byte[] text() {
        return text;
    }

    @Override
    public Set<Entry<String, Json>> entrySet() {
        return members().entrySet();
    }

    @Override
    public @Nullable Json get(Object key) {
        return members().get(key);
    }

    @Override
    public boolean containsKey(Object key) {
        return members().containsKey(key);
    }

    private Map<String, Json> members() {
        Map<String, Json> members = parsed;
        if (members == null) {
            heap.accept(JsonSizes.whenParsed(text, text.length));
            members = JsonText.parseExact(text, 0, text.length)
                    .asObject("content")
                    .members();
            parsed = members;
        }
        return members;
    }
}
