package dev.larch.cluster.state;

import dev.larch.common.json.JsonObject;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Declares what one feature keeps in the cluster state: entries of one type, by key. A section is hidden from
 * {@code _cluster/state}, from snapshots and from the log unless it says otherwise:
 *
 * <pre>{@code
 * static final Section<Pipeline> SECTION = Section.of("pipelines", Pipeline::read, Pipeline::toJson)
 *         .shown(SectionDisplay.inMetadata("ingest", Pipeline::show))
 *         .inSnapshots()
 *         .loggedAs("Pipeline");
 * }</pre>
 *
 * <p>An entry is decoded when it is first read, and every later state that still has it gives the same object. So
 * values must be immutable, decoding must depend on nothing but the entry, and a section must be declared only once.
 * Its name and the encoded form of its entries are stored, and can never change their meaning.
 */
public final class Section<T> {
    private final String name;
    private final Function<JsonObject, T> decoder;
    private final Function<T, JsonObject> encoder;
    private final Exposure<T> exposure;

    private Section(
            String name, Function<JsonObject, T> decoder, Function<T, JsonObject> encoder, Exposure<T> exposure) {
        if (exposure.secret() && exposure.leavesTheState()) {
            throw new IllegalArgumentException(
                    "section [" + name + "] is secret, so it cannot be shown, logged or put in snapshots");
        }
        this.name = name;
        this.decoder = decoder;
        this.encoder = encoder;
        this.exposure = exposure;
    }

    public static <T> Section<T> of(String name, Function<JsonObject, T> decoder, Function<T, JsonObject> encoder) {
        return new Section<>(name, decoder, encoder, new Exposure<>(false, null, false, null));
    }

    /** For entries that are free-form JSON by nature, and are kept as their author wrote them. */
    public static Section<JsonObject> ofJson(String name) {
        return of(name, Function.identity(), Function.identity());
    }

    /** It holds credentials. A declaration that would also let it out of the state is refused. */
    public Section<T> secret() {
        return exposed(new Exposure<>(true, exposure.display(), exposure.inSnapshots(), exposure.label()));
    }

    /** It appears in {@code _cluster/state}. */
    public Section<T> shown(SectionDisplay<T> display) {
        return exposed(new Exposure<>(exposure.secret(), display, exposure.inSnapshots(), exposure.label()));
    }

    /** It is part of a snapshot's global state. Restored entries replace their namesakes. */
    public Section<T> inSnapshots() {
        return exposed(new Exposure<>(exposure.secret(), exposure.display(), true, exposure.label()));
    }

    /** Each node logs the key of an entry that is added, changed or deleted, as in "Pipeline [clean] was added". */
    public Section<T> loggedAs(String label) {
        return exposed(new Exposure<>(exposure.secret(), exposure.display(), exposure.inSnapshots(), label));
    }

    private Section<T> exposed(Exposure<T> changed) {
        return new Section<>(name, decoder, encoder, changed);
    }

    public String name() {
        return name;
    }

    public Exposure<T> exposure() {
        return exposure;
    }

    /** The entries, sorted by key. Only those that are read are decoded. */
    public Map<String, T> in(ClusterState state) {
        return stored(state).decodedBy(this);
    }

    public Set<String> keys(ClusterState state) {
        return stored(state).keySet();
    }

    public boolean has(ClusterState state, String key) {
        return stored(state).containsKey(key);
    }

    public @Nullable T get(ClusterState state, String key) {
        return in(state).get(key);
    }

    /** Returns the same state if it already has an equal entry. */
    public ClusterState put(ClusterState state, String key, T value) {
        return state.withEntries(name, Map.of(key, encoder.apply(value)));
    }

    /** Returns the same state if it has no such entry. */
    public ClusterState remove(ClusterState state, String key) {
        return state.withEntries(name, Collections.<String, @Nullable JsonObject>singletonMap(key, null));
    }

    public ClusterState removeKeys(ClusterState state, Predicate<String> unwanted) {
        Map<String, @Nullable JsonObject> removals = new HashMap<>();
        keys(state).stream().filter(unwanted).forEach(key -> removals.put(key, null));
        return state.withEntries(name, removals);
    }

    /** Takes constant time if no change between the two states touched the section, and never decodes. */
    public boolean changed(ClusterState before, ClusterState after) {
        return !stored(before).equals(stored(after));
    }

    public boolean changed(ClusterState before, ClusterState after, String key) {
        return !Objects.equals(stored(before).get(key), stored(after).get(key));
    }

    /** Tells of the entries that were removed, then of those added or changed. No other entry is decoded. */
    public void forEachChange(ClusterState before, ClusterState after, Difference.Observer<T> observer) {
        Difference.between(
                stored(before), stored(after), (key, _, _) -> observer.changed(key, get(before, key), get(after, key)));
    }

    StoredSection stored(ClusterState state) {
        return state.stored(name);
    }

    T decode(JsonObject json) {
        return decoder.apply(json);
    }

    @Override
    public String toString() {
        return name;
    }

    /**
     * Where a section's entries go besides the state itself.
     *
     * @param display null if {@code _cluster/state} leaves it out
     * @param label what the log calls an entry; null if changes are not logged
     */
    public record Exposure<T>(
            boolean secret,
            @Nullable SectionDisplay<T> display,
            boolean inSnapshots,
            @Nullable String label) {
        public boolean leavesTheState() {
            return display != null || inSnapshots || label != null;
        }
    }
}
