package dev.larch.node.simulation.disk;

import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.random.RandomGenerator;

/** The names in a folder. Syncing a file does not sync its name. */
final class StoredFolder extends Inode<StoredFolder.Change> {
    private final Map<String, Inode<?>> durable = new HashMap<>();
    private Map<String, Inode<?>> visible = new HashMap<>();

    /** A creation has no old name, a deletion no new one, and a rename both. */
    record Change(String oldName, String newName, Inode<?> inode) {
        void applyTo(Map<String, Inode<?>> entries) {
            if (oldName != null) {
                entries.remove(oldName, inode);
            }
            if (newName != null) {
                entries.put(newName, inode);
            }
        }
    }

    Inode<?> get(String name) {
        return visible.get(name);
    }

    List<String> names() {
        return visible.keySet().stream().sorted().toList();
    }

    /** In the order of their names. */
    Collection<Inode<?>> children() {
        return new TreeMap<>(visible).values();
    }

    void change(Change change) {
        change.applyTo(visible);
        changed(change);
    }

    @Override
    void persist(Change change) {
        change.applyTo(durable);
    }

    /** A rename within a folder happens whole or not at all. */
    @Override
    void persistTorn(Change change, RandomGenerator random) {}

    @Override
    void reload() {
        visible = new HashMap<>(durable);
    }
}
