package dev.larch.cluster.state;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonObject;
import java.util.Map;
import java.util.function.Function;

/** Where and how {@code _cluster/state} shows a section. */
public record SectionDisplay<T>(Place place, String key, Function<Contents<T>, Json> printer) {
    /** The parts of the reply that sections appear in. */
    public enum Place {
        /** In {@code metadata.cluster_coordination}, even when empty. */
        COORDINATION(true),
        /** In {@code metadata}, before the indices, even when empty. */
        BEFORE_INDICES(true),
        /** In {@code metadata}, after the indices. */
        METADATA(false),
        /** At the top of the reply, for the metric {@code customs}. */
        CUSTOMS(false);

        private final boolean showsEmpty;

        Place(boolean showsEmpty) {
            this.showsEmpty = showsEmpty;
        }

        boolean showsEmpty() {
            return showsEmpty;
        }
    }

    /**
     * What a printer may draw on.
     *
     * @param stored the same entries in their encoded form
     */
    public record Contents<T>(
            Map<String, T> entries, Map<String, JsonObject> stored, ClusterState state, boolean flatSettings) {}

    public static <T> SectionDisplay<T> inMetadata(String key, Function<Contents<T>, Json> printer) {
        return new SectionDisplay<>(Place.METADATA, key, printer);
    }

    /** In {@code metadata}, as an object of the encoded entries by their keys. */
    public static <T> SectionDisplay<T> asStored(String key) {
        return inMetadata(key, contents -> Json.of(contents.stored()));
    }
}
