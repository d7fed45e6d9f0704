package dev.larch.node.snapshots;

import dev.larch.common.concurrent.Scheduler;
import dev.larch.common.concurrent.Throttle;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** This node's limits on the speed of copying. All copies to or from one repository share a limit. */
final class Throttles {
    private final Scheduler scheduler;
    private final Map<String, Throttle> byDirectionAndRepository = new ConcurrentHashMap<>();

    Throttles(Scheduler scheduler) {
        this.scheduler = scheduler;
    }

    /** As {@link Throttle#pause}. */
    long pause(String repository, String direction, long bytesPerSecond, int bytes, Runnable stillWanted) {
        return byDirectionAndRepository
                .computeIfAbsent(direction + "/" + repository, _ -> new Throttle(scheduler))
                .pause(bytes, bytesPerSecond, stillWanted);
    }
}
