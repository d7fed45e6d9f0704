package dev.larch.node.jobs.progress;

import dev.larch.common.json.JsonObject;
import dev.larch.node.jobs.spec.JobKind;
import dev.larch.node.tasks.TaskControl;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The progress of a job or slice as the task API and the final reply show it.
 *
 * @param throttledUntilNanos how much longer the current wait lasts
 * @param documentsPerSecond the speed of this run so far; 0 while it is unknown
 */
public record JobStatus(
        Tally tally,
        @Nullable Integer sliceId,
        TaskControl.Orders orders,
        @Nullable String cancelled,
        long throttledUntilNanos,
        double documentsPerSecond,
        List<JobStatus> slices) {

    /** The live sum of the slices. A job of one slice shows no list of them. */
    public static JobStatus sum(List<JobStatus> slices, TaskControl.Orders orders, @Nullable String cancelled) {
        return new JobStatus(
                slices.stream().map(JobStatus::tally).reduce(Tally.ZERO, Tally::plus),
                null,
                orders,
                cancelled,
                slices.stream().mapToLong(JobStatus::throttledUntilNanos).min().orElse(0),
                slices.stream().mapToDouble(JobStatus::documentsPerSecond).sum(),
                slices.size() > 1 ? slices : List.of());
    }

    public JsonObject toStatusJson() {
        long total = tally.get(Counter.TOTAL);
        long seen = Math.min(total, tally.get(Counter.SEEN));
        JsonObject.Builder json =
                counters(JobKind.REINDEX, JobStatus::toStatusJson).put("paused", orders.paused());
        if (total > 0) {
            json.put("percent_done", Math.floor(1000.0 * seen / total) / 10);
        }
        if (documentsPerSecond > 0 && !orders.paused()) {
            json.put("time_left_millis", Math.round(1000 * (total - seen) / documentsPerSecond));
        }
        return json.build();
    }

    /** Leaves out the counters that this kind of job never raises. */
    public JsonObject toReplyJson(JobKind kind) {
        return counters(kind, slice -> slice.toReplyJson(kind)).build();
    }

    private JsonObject.Builder counters(JobKind kind, Function<JobStatus, JsonObject> sliceJson) {
        return JsonObject.builder()
                .putIfPresent("slice_id", sliceId)
                .put("total", tally.get(Counter.TOTAL))
                .putIfPresent("updated", kind == JobKind.DELETE_BY_QUERY ? null : tally.get(Counter.UPDATED))
                .putIfPresent("created", kind.writesInPlace() ? null : tally.get(Counter.CREATED))
                .put("deleted", tally.get(Counter.DELETED))
                .put("batches", tally.get(Counter.BATCHES))
                .put("version_conflicts", tally.get(Counter.VERSION_CONFLICTS))
                .put("noops", tally.get(Counter.NOOPS))
                .put(
                        "retries",
                        JsonObject.of("bulk", tally.get(Counter.BULK_RETRIES))
                                .with("search", tally.get(Counter.SEARCH_RETRIES)))
                .put("throttled_millis", TimeUnit.NANOSECONDS.toMillis(tally.get(Counter.THROTTLED_NANOS)))
                .put("requests_per_second", (float) orders.requestsPerSecond())
                .putIfPresent("canceled", cancelled)
                .put("throttled_until_millis", TimeUnit.NANOSECONDS.toMillis(throttledUntilNanos))
                .putIfPresent(
                        "slices",
                        slices.isEmpty() ? null : slices.stream().map(sliceJson).toList());
    }
}
