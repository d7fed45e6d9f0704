package dev.larch.node.jobs.progress;

import dev.larch.common.error.ErrorCode;
import dev.larch.common.json.JsonFields;
import dev.larch.common.json.JsonObject;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * All that a job needs to go on after a crash.
 *
 * @param queryMillis what {@code now} means in its query, for the whole job
 * @param destinations for each name written to, the UUID of its index; empty for an alias, which may be rolled over
 */
public record JobCheckpoint(
        long queryMillis, List<SourceShard> shards, List<SliceProgress> slices, Map<String, String> destinations) {
    private static final int FORMAT = 1;

    public JobCheckpoint {
        destinations = Collections.unmodifiableMap(new TreeMap<>(destinations));
        assert slices.stream().allMatch(slice -> slice.places().size() == shards.size())
                : "a slice needs one place for each shard";
    }

    /** That of a job which has found its shards, but has not looked into them. */
    public static JobCheckpoint blank(long queryMillis, List<SourceShard> shards, int sliceCount) {
        SliceProgress fresh =
                new SliceProgress(Tally.ZERO, Collections.nCopies(shards.size(), Place.START), Long.MAX_VALUE);
        return new JobCheckpoint(queryMillis, shards, Collections.nCopies(sliceCount, fresh), Map.of());
    }

    public static JobCheckpoint fromJson(JsonObject json) {
        JsonFields fields = json.fields("checkpoint");
        if (fields.integer("format", 0) != FORMAT) {
            throw ErrorCode.ILLEGAL_STATE.error("the job's checkpoint was written by a newer version of Larch");
        }
        Map<String, String> destinations = new HashMap<>();
        fields.objectOrEmpty("destinations").forEach((name, uuid) -> destinations.put(name, uuid.asString(name)));
        return new JobCheckpoint(
                fields.longValue("query_millis", 0),
                fields.list("shards").stream().map(SourceShard::fromJson).toList(),
                fields.list("slices").stream().map(SliceProgress::fromJson).toList(),
                destinations);
    }

    public JsonObject toJson() {
        return JsonObject.builder()
                .put("format", FORMAT)
                .put("query_millis", queryMillis)
                .put("shards", shards.stream().map(SourceShard::toJson).toList())
                .put("slices", slices.stream().map(SliceProgress::toJson).toList())
                .put("destinations", destinations)
                .build();
    }

    /** Without the other shards, and the slices' places in them. */
    public JobCheckpoint keeping(Predicate<SourceShard> wanted) {
        List<Integer> kept = IntStream.range(0, shards.size())
                .filter(index -> wanted.test(shards.get(index)))
                .boxed()
                .toList();
        List<SliceProgress> progress = slices.stream()
                .map(slice -> new SliceProgress(
                        slice.tally(), kept.stream().map(slice.places()::get).toList(), slice.quota()))
                .toList();
        return new JobCheckpoint(queryMillis, kept.stream().map(shards::get).toList(), progress, destinations);
    }

    /** Whether the job has only gone forward since then, and has forgotten no index that it wrote to. */
    public boolean follows(JobCheckpoint earlier) {
        return slices.size() == earlier.slices.size()
                && destinations.keySet().containsAll(earlier.destinations.keySet())
                && IntStream.range(0, slices.size())
                        .allMatch(slice -> slices.get(slice).follows(earlier.slices.get(slice)));
    }

    public JobCheckpoint with(List<SliceProgress> progress, Map<String, String> written) {
        return new JobCheckpoint(queryMillis, shards, progress, written);
    }
}
