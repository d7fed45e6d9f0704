package dev.larch.node.jobs.progress;

import dev.larch.common.json.Json;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.List;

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
