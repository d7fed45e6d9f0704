package dev.larch.node.ingest.document;

import java.util.AbstractList;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Shows a document to a condition, which must not change it, without copying it. */
public final class ReadOnlyView {
    private ReadOnlyView() {}

    public static @Nullable Object of(@Nullable Object value) {
        return switch (value) {
            case Map<?, ?> map -> new MapView(map);
            case List<?> list -> new ListView(list);
            case null, default -> value;
        };
    }

    private static UnsupportedOperationException refusal() {
        return new UnsupportedOperationException("Mutating ingest documents in conditionals is not supported");
    }

    private static final class MapView extends AbstractMap<Object, @Nullable Object> {
        private final Map<?, ?> map;

        MapView(Map<?, ?> map) {
            this.map = map;
        }

        @Override
        public @Nullable Object get(@Nullable Object key) {
            return of(map.get(key));
        }

        @Override
        public boolean containsKey(@Nullable Object key) {
            return map.containsKey(key);
        }

        @Override
        public @Nullable Object put(Object key, @Nullable Object value) {
            throw refusal();
        }

        @Override
        public Set<Map.Entry<Object, @Nullable Object>> entrySet() {
            Map<Object, @Nullable Object> views = new LinkedHashMap<>();
            map.forEach((key, value) -> views.put(key, of(value)));
            return Collections.<Map.Entry<Object, @Nullable Object>>unmodifiableSet(views.entrySet());
        }
    }

    private static final class ListView extends AbstractList<@Nullable Object> {
        private final List<?> list;

        ListView(List<?> list) {
            this.list = list;
        }

        @Override
        public @Nullable Object get(int index) {
            return of(list.get(index));
        }

        @Override
        public int size() {
            return list.size();
        }

        @Override
        public void add(int index, @Nullable Object value) {
            throw refusal();
        }
    }
}
