package dev.larch.node.persistent;

import dev.larch.common.error.LarchException;
import dev.larch.common.json.JsonArray;
import dev.larch.common.json.JsonObject;
import dev.larch.common.json.JsonText;
import dev.larch.common.text.LogText;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.event.Level;

/**
 * Counts and logs the runs of jobs on this node, whether persistent or within a request. A job's parameters and its
 * description are never logged, since a script may hold secrets. Any thread may use it.
 */
public final class JobLedger {
    private static final Logger LOG = LoggerFactory.getLogger(JobLedger.class);

    private final Map<String, Map<Standing, Long>> byKind = new TreeMap<>();

    /** Where a run is, or how it ended. */
    public enum Standing {
        RUNNING,
        COMPLETED,
        /** It threw, or its reply lists failures. */
        FAILED,
        CANCELLED,
        /** The node closed or lost the job, which goes on in another run. */
        INTERRUPTED
    }

    /** Makes the counts of a kind start at zero, so that a monitor sees the first failure as a rise. */
    synchronized void declare(String kind) {
        for (Standing standing : Standing.values()) {
            count(kind, standing, 0);
        }
    }

    /** The runs by kind and standing. */
    public synchronized Map<String, Map<Standing, Long>> counts() {
        Map<String, Map<Standing, Long>> copy = new TreeMap<>();
        byKind.forEach((kind, counts) -> copy.put(kind, new EnumMap<>(counts)));
        return copy;
    }

    /** Does the work of a run. The function finds the reply in its result. */
    public <T> T record(TaskRun run, Supplier<T> work, Function<T, JsonObject> reply) {
        String kind = run.task().action();
        // Some applications delete by query all day, so a job within a request is news only if it fails.
        Level routine = run instanceof AttachedRun ? Level.DEBUG : Level.INFO;
        String name = "Job [" + kind + "] " + run.task().id();
        LOG.atLevel(routine).log("{} has {}", name, run.checkpoint() == null ? "begun" : "resumed");
        count(kind, Standing.RUNNING, 1);
        String failure = null;
        try {
            T result = work.get();
            failure = firstFailure(reply.apply(result));
            return result;
        } catch (RuntimeException | Error thrown) {
            failure = LarchException.from(thrown).reason();
            throw thrown;
        } finally {
            Standing end = endOf(run, failure != null);
            count(kind, end, 1);
            count(kind, Standing.RUNNING, -1);
            switch (end) {
                case FAILED -> LOG.warn("{} has failed: {}", name, LogText.brief(String.valueOf(failure)));
                case CANCELLED -> LOG.info("{} was cancelled", name);
                case INTERRUPTED -> LOG.info("{} has stopped on this node, and will resume", name);
                case RUNNING, COMPLETED -> LOG.atLevel(routine).log("{} has completed", name);
            }
        }
    }

    private static @Nullable String firstFailure(@Nullable JsonObject reply) {
        return reply != null
                        && reply.get("failures") instanceof JsonArray failures
                        && !failures.elements().isEmpty()
                ? JsonText.text(failures.elements().getFirst())
                : null;
    }

    private static Standing endOf(TaskRun run, boolean failed) {
        if (run.isRevoked()) {
            return Standing.INTERRUPTED;
        }
        if (run.cancellation().isCancelled()) {
            return Standing.CANCELLED;
        }
        return failed ? Standing.FAILED : Standing.COMPLETED;
    }

    private synchronized void count(String kind, Standing standing, long change) {
        byKind.computeIfAbsent(kind, _ -> new EnumMap<>(Standing.class)).merge(standing, change, Long::sum);
    }
}
