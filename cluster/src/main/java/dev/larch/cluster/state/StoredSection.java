package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import java.util.AbstractMap;
import java.util.AbstractSet;
import java.util.Collections;
import java.util.Iterator;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The entries of one section in their stored form, sorted by key. Each entry remembers what it was decoded to, and a
 * changed section shares the entries that it leaves alone. So a decoded value lives exactly as long as its entry.
 */
final class StoredSection extends AbstractMap<String, JsonObject> {
    static final StoredSection EMPTY = new StoredSection(new TreeMap<>());

    private final SortedMap<String, Cell> cells;

    private StoredSection(SortedMap<String, Cell> cells) {
        this.cells = cells;
    }

    static StoredSection of(Map<String, JsonObject> entries) {
        return entries instanceof StoredSection stored ? stored : EMPTY.with(entries);
    }

    /** Puts each entry, or removes it if its value is null. Returns this section if that changes nothing. */
    StoredSection with(Map<String, ? extends @Nullable JsonObject> changes) {
        SortedMap<String, Cell> changed = null;
        for (Map.Entry<String, ? extends @Nullable JsonObject> change : changes.entrySet()) {
            JsonObject json = change.getValue();
            if (json == null ? containsKey(change.getKey()) : !json.equals(get(change.getKey()))) {
                changed = changed == null ? new TreeMap<>(cells) : changed;
                changed.compute(change.getKey(), (_, _) -> json == null ? null : new Cell(json));
            }
        }
        return changed == null ? this : new StoredSection(changed);
    }

    @Override
    public @Nullable JsonObject get(Object key) {
        Cell cell = cell(key);
        return cell == null ? null : cell.json;
    }

    @Override
    public boolean containsKey(Object key) {
        return cell(key) != null;
    }

    @Override
    public Set<String> keySet() {
        return Collections.unmodifiableSet(cells.keySet());
    }

    @Override
    public Set<Entry<String, JsonObject>> entrySet() {
        return entries(cell -> cell.json);
    }

    /** A view that decodes an entry when it is first read. */
    <T> Map<String, T> decodedBy(Section<T> section) {
        return new Decoded<>(section);
    }

    private @Nullable Cell cell(Object key) {
        return key instanceof String ? cells.get(key) : null;
    }

    private <V> Set<Entry<String, V>> entries(Function<Cell, V> value) {
        return new AbstractSet<>() {
            @Override
            public int size() {
                return cells.size();
            }

            @Override
            public Iterator<Entry<String, V>> iterator() {
                Iterator<Entry<String, Cell>> each = cells.entrySet().iterator();
                return new Iterator<>() {
                    @Override
                    public boolean hasNext() {
                        return each.hasNext();
                    }

                    @Override
                    public Entry<String, V> next() {
                        Entry<String, Cell> next = each.next();
                        return Map.entry(next.getKey(), value.apply(next.getValue()));
                    }
                };
            }
        };
    }

    private final class Decoded<T> extends AbstractMap<String, T> {
        private final Section<T> section;

        Decoded(Section<T> section) {
            this.section = section;
        }

        @Override
        public @Nullable T get(Object key) {
            Cell cell = cell(key);
            return cell == null ? null : cell.decodedBy(section);
        }

        @Override
        public boolean containsKey(Object key) {
            return cell(key) != null;
        }

        @Override
        public Set<String> keySet() {
            return StoredSection.this.keySet();
        }

        @Override
        public Set<Entry<String, T>> entrySet() {
            return entries(cell -> cell.decodedBy(section));
        }
    }

    private static final class Cell {
        private final JsonObject json;
        private volatile @Nullable Memo<?> memo;

        Cell(JsonObject json) {
            this.json = json;
        }

        <T> T decodedBy(Section<T> section) {
            T known = remembered(section);
            return known == null ? remember(section, section.decode(json)) : known;
        }

        /** Of two threads that decode at once, both get the value of the first. */
        private synchronized <T> T remember(Section<T> section, T value) {
            T known = remembered(section);
            if (known != null) {
                return known;
            }
            memo = new Memo<>(section, value);
            return value;
        }

        @SuppressWarnings({"unchecked", "ReferenceEquality"}) // The value has the type of the section beside it.
        private <T> @Nullable T remembered(Section<T> section) {
            Memo<?> last = memo;
            return last != null && last.section() == section ? (T) last.value() : null;
        }
    }

    private record Memo<T>(Section<T> section, T value) {}
}
