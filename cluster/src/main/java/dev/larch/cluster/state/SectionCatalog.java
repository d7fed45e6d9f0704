package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Does with a node's sections what their declarations say. A section that is not among them, such as a plugin's or a
 * later release's, stays in the state but is neither shown, logged nor put in snapshots.
 */
public final class SectionCatalog {
    private final Supplier<List<Section<?>>> sections;

    /** @param sections asked only when they are needed, so that the launch does not load them all */
    public SectionCatalog(Supplier<List<Section<?>>> sections) {
        this.sections = sections;
    }

    /** Is told that an entry of a logged section was added, changed or deleted. */
    @FunctionalInterface
    public interface Log {
        void entry(String label, String key, String verb);
    }

    /** The sections that appear in one part of {@code _cluster/state}, each under its key. */
    public JsonObject show(ClusterState state, SectionDisplay.Place place, boolean flatSettings) {
        JsonObject.Builder json = JsonObject.builder();
        for (Section<?> section : sections.get()) {
            show(section, state, place, flatSettings, json);
        }
        return json.build();
    }

    private static <T> void show(
            Section<T> section,
            ClusterState state,
            SectionDisplay.Place place,
            boolean flatSettings,
            JsonObject.Builder json) {
        SectionDisplay<T> display = section.exposure().display();
        StoredSection stored = section.stored(state);
        if (display != null && display.place() == place && (place.showsEmpty() || !stored.isEmpty())) {
            SectionDisplay.Contents<T> contents =
                    new SectionDisplay.Contents<>(section.in(state), stored, state, flatSettings);
            json.put(display.key(), display.printer().apply(contents));
        }
    }

    /**
     * Copies the entries of the sections that belong in snapshots, over any of the same key. It serves both to take a
     * snapshot and to restore one.
     */
    public ClusterState copySnapshotSections(ClusterState from, ClusterState into) {
        ClusterState changed = into;
        for (Section<?> section : sections.get()) {
            if (section.exposure().inSnapshots()) {
                changed = changed.withEntries(section.name(), section.stored(from));
            }
        }
        return changed;
    }

    /** Tells only of keys, as the entries may hold what a log should not. */
    public void logChanges(ClusterState before, ClusterState after, Log log) {
        // The first write to an index is recorded in the state, and should not load the declarations of all features.
        if (!differBesides(HeldData.SECTION, before, after)) {
            return;
        }
        for (Section<?> section : sections.get()) {
            String label = section.exposure().label();
            if (label != null) {
                Difference.between(
                        section.stored(before),
                        section.stored(after),
                        (key, was, is) -> log.entry(label, key, verb(was, is)));
            }
        }
    }

    private static boolean differBesides(Section<?> ignored, ClusterState before, ClusterState after) {
        Set<String> changed = new HashSet<>();
        Difference.between(before.sections(), after.sections(), (name, _, _) -> changed.add(name));
        changed.remove(ignored.name());
        return !changed.isEmpty();
    }

    private static String verb(@Nullable JsonObject before, @Nullable JsonObject after) {
        if (before == null) {
            return "added";
        }
        return after == null ? "deleted" : "changed";
    }
}
