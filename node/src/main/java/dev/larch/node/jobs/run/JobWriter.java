package dev.larch.node.jobs.run;

import dev.larch.cluster.shards.CopyFailure;
import dev.larch.cluster.state.ClusterState;
import dev.larch.cluster.state.IndexMetadata;
import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.error.ErrorCode;
import dev.larch.common.error.LarchException;
import dev.larch.common.error.WriteFailure;
import dev.larch.common.json.ErrorJson;
import dev.larch.common.json.JsonObject;
import dev.larch.node.documents.Documents;
import dev.larch.node.documents.write.BulkItem;
import dev.larch.node.documents.write.BulkOptions;
import dev.larch.node.documents.write.RefreshPolicy;
import dev.larch.node.documents.write.WriteAction;
import dev.larch.node.documents.write.WriteRequest;
import dev.larch.node.jobs.feed.Backoff;
import dev.larch.node.jobs.progress.Counter;
import dev.larch.node.jobs.progress.JobCheckpoint;
import dev.larch.node.jobs.progress.Tally;
import dev.larch.node.jobs.spec.JobSpec;
import dev.larch.node.names.IndexOptions;
import dev.larch.node.names.IndexSelection;
import dev.larch.node.names.Named;
import dev.larch.node.names.Names;
import dev.larch.node.upkeep.ShardTally;
import dev.larch.node.upkeep.ShardUpkeep;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Collectors;

/** Writes a job's batches, counts what became of them, and remembers where they went. All slices share it. */
final class JobWriter {
    private static final String ALIAS = "";

    private final Names names;
    private final Documents documents;
    private final ShardUpkeep upkeep;
    private final Scheduler scheduler;
    private final JobSpec spec;
    private final Map<String, String> destinations = new ConcurrentHashMap<>();
    private final List<JsonObject> failures = new CopyOnWriteArrayList<>();

    JobWriter(Names names, Documents documents, ShardUpkeep upkeep, Scheduler scheduler, JobSpec spec) {
        this.names = names;
        this.documents = documents;
        this.upkeep = upkeep;
        this.scheduler = scheduler;
        this.spec = spec;
    }

    /** See {@link JobCheckpoint#destinations}. */
    Map<String, String> destinations() {
        return Map.copyOf(destinations);
    }

    void restore(Map<String, String> known) {
        destinations.putAll(known);
    }

    /** The writes that failed. The job stops at the first batch that has any. */
    List<JsonObject> failures() {
        return failures;
    }

    Tally write(List<WriteRequest> writes, boolean conflictsFail) {
        Map<Counter, Long> counts = new EnumMap<>(Counter.class);
        List<JsonObject> failed = new ArrayList<>();
        Backoff backoff = new Backoff(scheduler);
        Set<WriteRequest> perhapsWritten = Collections.newSetFromMap(new IdentityHashMap<>());
        List<WriteRequest> pending = writes;
        while (!pending.isEmpty()) {
            List<WriteRequest> attempt = pending;
            List<BulkItem> items = backoff.call(() -> bulk(attempt));
            boolean retry = items.stream().anyMatch(JobWriter::isWorthRetrying) && backoff.pause();
            pending = new ArrayList<>();
            for (int index = 0; index < items.size(); index++) {
                BulkItem item = items.get(index);
                WriteRequest write = attempt.get(index);
                LarchException failure = item.failure();
                if (retry && failure != null && Backoff.isPassing(failure)) {
                    pending.add(write);
                    if (mayHaveWritten(failure.writeFailure())) {
                        perhapsWritten.add(write);
                    }
                } else if (failure != null
                        && failure.is(ErrorCode.VERSION_CONFLICT_ENGINE)
                        && perhapsWritten.contains(write)) {
                    // The retry has met the first try, which did take effect.
                    counts.merge(counterOf(write.action()), 1L, Long::sum);
                } else {
                    count(item, conflictsFail, counts, failed);
                    remember(write.index(), item);
                }
            }
        }
        failures.addAll(failed);
        Tally tally = Tally.ZERO.plus(Counter.BULK_RETRIES, backoff.retries());
        for (Map.Entry<Counter, Long> count : counts.entrySet()) {
            tally = tally.plus(count.getKey(), count.getValue());
        }
        assert tally.written() + tally.get(Counter.NOOPS) + tally.get(Counter.VERSION_CONFLICTS) <= writes.size()
                : "a write was counted twice";
        return tally;
    }

    private List<BulkItem> bulk(List<WriteRequest> writes) {
        return documents.bulk(writes, options(writes));
    }

    /** An index that the job has written to, or reads from, is never created again: if it is gone, the job fails. */
    private BulkOptions options(List<WriteRequest> writes) {
        ClusterState state = names.state();
        destinations.forEach((name, uuid) -> {
            if (!uuid.equals(ALIAS)) {
                state.requireIndex(name, uuid);
            }
        });
        Set<String> neverCreated = spec.kind().writesInPlace()
                ? writes.stream().map(WriteRequest::index).collect(Collectors.toSet())
                : Set.copyOf(destinations.keySet());
        return new BulkOptions(
                RefreshPolicy.NONE,
                spec.timeout(),
                spec.activeShards(),
                neverCreated,
                true,
                spec.conventions().indexDefaults());
    }

    private static boolean mayHaveWritten(WriteFailure failure) {
        return switch (failure) {
            case WriteFailure.OutcomeUnknown _ -> true;
            case WriteFailure.NotSent _, WriteFailure.NotLogged _, WriteFailure.Unrelated _ -> false;
        };
    }

    private static boolean isWorthRetrying(BulkItem item) {
        LarchException failure = item.failure();
        return failure != null && Backoff.isPassing(failure);
    }

    private static Counter counterOf(WriteAction action) {
        return switch (action) {
            case CREATE -> Counter.CREATED;
            case DELETE -> Counter.DELETED;
            case INDEX, UPDATE -> Counter.UPDATED;
        };
    }

    private static void count(
            BulkItem item, boolean conflictsFail, Map<Counter, Long> counts, List<JsonObject> failed) {
        LarchException failure = item.failure();
        if (failure == null) {
            Counter counter = switch (item.result().outcome()) {
                case CREATED -> Counter.CREATED;
                case DELETED, NOT_FOUND -> Counter.DELETED;
                case NOOP -> Counter.NOOPS;
                default -> Counter.UPDATED;
            };
            counts.merge(counter, 1L, Long::sum);
            return;
        }
        boolean conflict = failure.is(ErrorCode.VERSION_CONFLICT_ENGINE);
        if (conflict) {
            counts.merge(Counter.VERSION_CONFLICTS, 1L, Long::sum);
        }
        if (conflictsFail || !conflict) {
            failed.add(JsonObject.builder()
                    .put("index", item.index())
                    .put("type", item.type())
                    .put("id", item.id())
                    .put("cause", ErrorJson.describe(failure))
                    .put("status", failure.status())
                    .build());
        }
    }

    private void remember(String name, BulkItem item) {
        if (item.failure() != null || destinations.containsKey(name)) {
            return;
        }
        ClusterState state = names.state();
        IndexMetadata written = state.index(item.index());
        String destination = switch (names.table(state).find(name)) {
            case Named.Index index -> index.metadata().uuid();
            case Named.Alias alias -> written != null && alias.indices().contains(written) ? ALIAS : null;
            case null -> null;
        };
        if (destination != null) {
            destinations.put(name, destination);
        } else if (written != null) {
            // Date math or a pipeline chose the index.
            destinations.putIfAbsent(written.name(), written.uuid());
        }
    }

    /** A refresh that fails is a failure of the job. */
    boolean refresh() {
        List<String> written = List.copyOf(destinations.keySet());
        if (!written.isEmpty()) {
            ShardTally tally = upkeep.refresh(new IndexSelection(written, IndexOptions.LENIENT_OPEN));
            if (!tally.isSuccess()) {
                tally.failures().stream().map(JobWriter::describeFailedRefresh).forEach(failures::add);
            }
        }
        return !written.isEmpty();
    }

    private static JsonObject describeFailedRefresh(CopyFailure failure) {
        return failure.toJson()
                .with("phase", "refresh")
                .with("status", failure.reason().status());
    }
}
