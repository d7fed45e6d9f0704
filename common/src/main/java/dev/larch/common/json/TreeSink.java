package dev.larch.common.json;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Builds a tree. An object that comes as text stays text until something looks into it. */
final class TreeSink extends JsonSink {
    /** The listener hears of heap in portions, since a value is too small to be worth a call. */
    private static final int PORTION = 8 * 1024;

    private final Deque<Container> open = new ArrayDeque<>();
    private String name = "";
    private long uncounted;
    private @Nullable Json root;

    /** An object or array that is still being written, with its own name in the object around it. */
    private sealed interface Container {
        String name();
    }

    private record OpenObject(String name, Map<String, Json> members) implements Container {}

    private record OpenArray(String name, List<Json> elements) implements Container {}

    TreeSink(LongConsumer heap) {
        super(heap);
    }

    @Override
    void open(boolean object) {
        count(object ? JsonSizes.OBJECT : JsonSizes.ARRAY);
        open.push(object ? new OpenObject(name, new LinkedHashMap<>()) : new OpenArray(name, new ArrayList<>()));
    }

    @Override
    void close(boolean object) {
        Container closed = open.pop();
        assert object == closed instanceof OpenObject : "the brackets of [" + closed.name() + "] do not match";
        name = closed.name();
        switch (closed) {
            case OpenObject whole -> add(new JsonObject(whole.members()));
            case OpenArray whole -> add(new JsonArray(whole.elements()));
        }
    }

    @Override
    void name(String next) {
        count(JsonSizes.MEMBER);
        name = next;
    }

    @Override
    void scalar(Json value) {
        count(JsonSizes.of(value));
        add(value);
    }

    @Override
    void text(byte[] json, int offset, int count, JsonWriter out) {
        if (UnreadMembers.startsObject(json, offset, count)) {
            count(JsonSizes.OBJECT + count);
            add(new JsonObject(new UnreadMembers(Arrays.copyOfRange(json, offset, offset + count), heap)));
        } else {
            count(JsonSizes.whenParsed(json, offset, count));
            add(JsonText.parseExact(json, offset, count));
        }
    }

    Json finish() {
        if (root == null) {
            throw new IllegalStateException("no whole JSON value was written");
        }
        heap.accept(uncounted);
        return root;
    }

    private void add(Json value) {
        switch (open.peek()) {
            case OpenObject object -> object.members().put(name, value);
            case OpenArray array -> array.elements().add(value);
            case null -> root = value;
        }
    }

    private void count(long bytes) {
        uncounted += bytes;
        if (uncounted >= PORTION) {
            heap.accept(uncounted);
            uncounted = 0;
        }
    }
}
