package dev.larch.node.jobs.progress;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How far one slice has got.
 *
 * @param places one for each shard of the job
 * @param quota the slice's share of {@code max_docs}
 */
public record SliceProgress(Tally tally, List<Place> places, long quota) {
    public SliceProgress {
        places = List.copyOf(places);
    }

    public long remaining() {
        return places.stream().mapToLong(Place::remaining).sum();
    }

    public SliceProgress with(Tally next) {
        return new SliceProgress(next, places, quota);
    }

    /** Whether the slice has only gone forward since then, in every shard and in the documents that it is through with. */
    public boolean follows(SliceProgress earlier) {
        return places.size() == earlier.places.size()
                && tally.get(Counter.SEEN) >= earlier.tally.get(Counter.SEEN)
                && IntStream.range(0, places.size())
                        .allMatch(shard -> places.get(shard).position()
                                >= earlier.places.get(shard).position());
    }

    /** With the total that its status shows: what it has seen and what lies ahead, up to its quota. */
    SliceProgress withTotal() {
        return with(tally.with(Counter.TOTAL, Math.min(quota, tally.get(Counter.SEEN) + remaining())));
    }

    static SliceProgress fromJson(Json json) {
        JsonFields fields = json.asObject("slice").fields("slice");
        List<Place> places = fields.list("places").stream()
                .map(Json::asList)
                .map(pair ->
                        new Place(pair.get(0).asLong("position"), pair.get(1).asLong("remaining")))
                .toList();
        return new SliceProgress(
                Tally.fromJson(fields.objectOrEmpty("tally")), places, fields.longValue("quota", Long.MAX_VALUE));
    }

    JsonObject toJson() {
        return JsonObject.builder()
                .put("tally", tally.toJson())
                .put(
                        "places",
                        places.stream()
                                .map(place -> List.of(place.position(), place.remaining()))
                                .toList())
                .put("quota", quota)
                .build();
    }
}
